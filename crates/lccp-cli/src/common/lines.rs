//! Lines of fields between tabs, made on any thread.

use lccp::{Error, algorithms::Strand, memory};

/// The most bytes that the numbers of a line take, with their tabs.
const NUMBER_BYTES: usize = 256;

#[derive(Default)]
pub struct Lines {
    pub bytes: Vec<u8>,
}

impl Lines {
    /// Makes room for a line with these texts and a dozen numbers.
    #[inline]
    pub fn start(&mut self, texts: &[&str]) -> Result<&mut Self, Error> {
        let len: usize = texts.iter().map(|text| text.len()).sum();
        memory::reserve(&mut self.bytes, len + NUMBER_BYTES).map(|()| self)
    }

    #[inline]
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.bytes.extend_from_slice(text.as_bytes());
        self.bytes.push(b'\t');
        self
    }

    #[inline]
    pub fn numbers<const N: usize>(&mut self, numbers: [usize; N]) -> &mut Self {
        numbers.into_iter().fold(self, |line, number| line.text(itoa::Buffer::new().format(number)))
    }

    #[inline]
    pub fn strand(&mut self, strand: Strand) -> &mut Self {
        self.text(if strand == Strand::Forward { "+" } else { "-" })
    }

    /// Ends a line that has a field.
    #[inline]
    pub fn end(&mut self) {
        self.bytes.pop();
        self.bytes.push(b'\n');
    }
}
