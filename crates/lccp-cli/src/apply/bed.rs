//! Hits as lines of BED.

use lccp::{
    Error,
    algorithms::{Hit, Strand},
    memory,
};

use crate::common::record_label;

#[derive(Default)]
pub struct Bed {
    pub lines: Vec<u8>,
    /// The first name whose lines bedtools would take for headers.
    pub header_like: Option<String>,
}

impl Bed {
    /// Adds the hits of one record, of which there is at least one.
    pub fn add(&mut self, record: &str, patterns: &[String], hits: &[Hit]) -> Result<(), Error> {
        let (record, mut digits) = (record_label(record, hits[0].record()), itoa::Buffer::new());
        if self.header_like.is_none() && is_header_like(&record) {
            self.header_like = Some(record.to_string());
        }
        for hit in hits {
            let pattern = &patterns[hit.pattern()];
            memory::reserve(&mut self.lines, record.len() + pattern.len() + 128)?;
            let mut field = |text: &str, end: u8| {
                self.lines.extend_from_slice(text.as_bytes());
                self.lines.push(end);
            };
            field(&record, b'\t');
            field(digits.format(hit.range().start), b'\t');
            field(digits.format(hit.range().end), b'\t');
            field(pattern, b'\t');
            field(digits.format(hit.mismatches()), b'\t');
            field(if hit.strand() == Strand::Forward { "+" } else { "-" }, b'\t');
            field(digits.format(hit.holes()), b'\n');
        }
        Ok(())
    }
}

fn is_header_like(name: &str) -> bool {
    let starts = |word: &&str| name.get(..word.len()).is_some_and(|s| s.eq_ignore_ascii_case(word));
    ["#", "!", ">", "track", "browser", "visibility"].iter().any(starts)
        || name.eq_ignore_ascii_case("chrom")
}
