//! The C library of `lccp`. `include/lccp.h` documents each function and its arguments.
//!
//! In Rust, a C pointer to one value is an `Option` of a reference, which has the same layout.

#![allow(unsafe_code, missing_docs, clippy::missing_safety_doc)]

mod boundary;
mod reading;

use std::{
    ffi::{c_char, c_int},
    mem::MaybeUninit,
    slice,
};

use lccp::{
    Budget, BuildOptions, Error, Index,
    io::{Document, Source},
    memory,
};

use self::{
    boundary::{
        array, check_array, keep_thread_handle, last_message, needed, path, status, string,
    },
    reading::ReadOptions,
};

/// Where a result goes.
type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Resources {
    threads: usize,
    memory: u64,
}

#[repr(C)]
pub struct StringView {
    data: *const u8,
    length: usize,
}

impl From<&str> for StringView {
    fn from(text: &str) -> Self {
        Self { data: text.as_ptr(), length: text.len() }
    }
}

#[repr(C)]
pub struct Record {
    name: StringView,
    start: usize,
    end: usize,
}

#[inline]
fn give<T>(out: Out<T>, name: &str, value: impl FnOnce() -> Result<T, Error>) -> c_int {
    status(|| {
        needed(out, name)?.write(value()?);
        Ok(())
    })
}

fn build(
    resources: Option<&Resources>,
    index: Out<Option<Box<Index>>>,
    make: impl FnOnce() -> Result<Document, Error>,
) -> c_int {
    status(|| {
        let index = needed(index, "index")?.write(None);
        keep_thread_handle();
        let Resources { threads, memory } = resources.copied().unwrap_or_default();
        let budget = if memory == 0 { Budget::default() } else { Budget::new(memory) };
        let options = BuildOptions::new().with_threads(threads).with_budget(budget);
        *index = Some(Index::with_options(make()?, &options)?.into());
        Ok(())
    })
}

fn record_of(index: &Index, number: usize) -> Result<Record, Error> {
    let records = index.records();
    if number >= records.len() {
        return Err(Error::Invalid(format!("there is no record {number} among {}", records.len())));
    }
    let range = records.range(number);
    Ok(Record { name: records.name(number).into(), start: range.start, end: range.end })
}

#[unsafe(no_mangle)]
pub extern "C" fn lccp_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[unsafe(no_mangle)]
pub extern "C" fn lccp_last_error() -> *const c_char {
    last_message()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn lccp_from_bytes(
    bytes: *const u8,
    length: usize,
    holes: *const u8,
    hole_count: usize,
    resources: Option<&Resources>,
    index: Out<Option<Box<Index>>>,
) -> c_int {
    build(resources, index, || {
        // SAFETY: the header asks for arrays of these lengths.
        let (bytes, holes) =
            unsafe { (array(bytes, length, "bytes")?, array(holes, hole_count, "holes")?) };
        let mut copy = memory::with_capacity(length)?;
        copy.extend_from_slice(bytes);
        Ok(Document::from_bytes(copy, (!holes.is_empty()).then_some(holes))?)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn lccp_from_symbols(
    symbols: *const i64,
    length: usize,
    resources: Option<&Resources>,
    index: Out<Option<Box<Index>>>,
) -> c_int {
    build(resources, index, || {
        // SAFETY: the header asks for an array of this length.
        let symbols = unsafe { array(symbols, length, "symbols") }?;
        Ok(Document::from_integers(symbols)?)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn lccp_open(
    name: *const c_char,
    resources: Option<&Resources>,
    index: Out<Option<Box<Index>>>,
) -> c_int {
    // SAFETY: the header asks for the same of both functions.
    unsafe { lccp_read(name, None, resources, index) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn lccp_read(
    name: *const c_char,
    options: Option<&ReadOptions>,
    resources: Option<&Resources>,
    index: Out<Option<Box<Index>>>,
) -> c_int {
    build(resources, index, || {
        // SAFETY: the header asks for strings.
        let (name, options) =
            unsafe { (string(name, "path")?, options.map(|options| options.parse())) };
        let path = path(name)?;
        let options = options.transpose()?.unwrap_or_default();
        Ok(lccp::io::read(Source::open(path)?, &options)?)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn lccp_save(index: Option<&Index>, name: *const c_char) -> c_int {
    // SAFETY: the header asks for a string.
    status(|| needed(index, "index")?.save(path(unsafe { string(name, "path") }?)?))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn lccp_verify(name: *const c_char) -> c_int {
    // SAFETY: the header asks for a string.
    status(|| lccp::Index::verify(Source::open(path(unsafe { string(name, "path") }?)?)?).map(drop))
}

#[unsafe(no_mangle)]
pub extern "C" fn lccp_free(index: Option<Box<Index>>) {
    drop(index);
}

#[unsafe(no_mangle)]
pub extern "C" fn lccp_length(index: Option<&Index>) -> usize {
    index.map_or(0, |index| index.len())
}

#[unsafe(no_mangle)]
pub extern "C" fn lccp_record_count(index: Option<&Index>) -> usize {
    index.map_or(0, |index| index.records().len())
}

#[unsafe(no_mangle)]
pub extern "C" fn lccp_warning_count(index: Option<&Index>) -> usize {
    index.map_or(0, |index| index.warnings().len())
}

#[unsafe(no_mangle)]
pub extern "C" fn lccp_record_at(
    index: Option<&Index>,
    number: usize,
    record: Out<Record>,
) -> c_int {
    give(record, "record", || record_of(needed(index, "index")?, number))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn lccp_record_named(
    index: Option<&Index>,
    name: *const c_char,
    record: Out<Record>,
) -> c_int {
    give(record, "record", || {
        let index = needed(index, "index")?;
        // SAFETY: the header asks for a string.
        record_of(index, index.records().find(unsafe { string(name, "name") }?)?)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn lccp_warning_at(
    index: Option<&Index>,
    number: usize,
    warning: Out<StringView>,
) -> c_int {
    give(warning, "warning", || {
        let found = needed(index, "index")?.warnings().get(number);
        found
            .map(|text| text.as_str().into())
            .ok_or_else(|| Error::Invalid(format!("there is no warning {number}")))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn lccp_query(
    index: Option<&Index>,
    i: usize,
    j: usize,
    answer: Out<usize>,
) -> c_int {
    give(answer, "answer", || needed(index, "index")?.lccp(i, j))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn lccp_query_batch(
    index: Option<&Index>,
    i: *const usize,
    j: *const usize,
    count: usize,
    answers: *mut usize,
) -> c_int {
    status(|| {
        let index = needed(index, "index")?;
        // SAFETY: the header asks for arrays of this length.
        let (i, j) = unsafe { (array(i, count, "i")?, array(j, count, "j")?) };
        if count == 0 {
            return Ok(());
        }
        check_array(answers, count, "answers")?;
        if [i, j].iter().any(|side| side.as_ptr().addr().abs_diff(answers.addr()) < size_of_val(i))
        {
            return Err(Error::Invalid("`answers` overlaps the positions".into()));
        }
        // SAFETY: the header asks for room of this length, and no position lies in it. Zeros make it
        // valid to read.
        let answers = unsafe {
            answers.write_bytes(0, count);
            slice::from_raw_parts_mut(answers, count)
        };
        index.lccp_batch_into(i, j, answers)
    })
}
