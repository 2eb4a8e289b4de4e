//! The options for reading a file, as C gives them.

use std::ffi::{c_char, c_int};

use lccp::{Error, io};

use crate::boundary::string;

#[repr(C)]
pub struct ReadOptions {
    format: *const c_char,
    alphabet: *const c_char,
    holes: *const c_char,
    record: *const c_char,
    max_input: u64,
    load: c_int,
}

impl ReadOptions {
    /// # Safety
    /// Each pointer is null, or is a string that ends in a zero.
    pub(crate) unsafe fn parse(&self) -> Result<io::ReadOptions, Error> {
        let text = |pointer: *const c_char, name: &str| {
            // SAFETY: the caller promises a string.
            let bytes =
                (!pointer.is_null()).then(|| unsafe { string(pointer, name) }).transpose()?;
            let not_text = |_| Error::Invalid(format!("`{name}` is not UTF-8"));
            bytes.map(str::from_utf8).transpose().map_err(not_text)
        };
        let format = text(self.format, "format")?.map(str::parse).transpose()?;
        let alphabet = text(self.alphabet, "alphabet")?.map(str::parse).transpose()?;
        let options = io::ReadOptions::new().with_load(self.load != 0);
        let options = format.into_iter().fold(options, io::ReadOptions::with_format);
        let options = alphabet.into_iter().fold(options, io::ReadOptions::with_alphabet);
        let options =
            text(self.holes, "holes")?.into_iter().fold(options, io::ReadOptions::with_holes);
        let options =
            text(self.record, "record")?.into_iter().fold(options, io::ReadOptions::with_record);
        Ok(if self.max_input == 0 { options } else { options.with_limit(self.max_input) })
    }
}
