//! The protocol for external programs.

use std::io::Read;

use lccp::{Budget, Error};
use lccp_check::{
    Case,
    protocol::{self, Reader, Timing},
};

use super::Delivery;

fn reader<'a>(input: impl Read + 'a) -> Reader<'a> {
    Reader::new(input).with_budget(Budget::new(64 << 20))
}

fn whole_cases(bytes: &[u8]) -> Result<Vec<Case>, Error> {
    let mut reader = reader(bytes);
    std::iter::from_fn(|| reader.next_case().transpose()).collect()
}

fn streamed_cases(input: impl Read) -> Result<Vec<Case>, Error> {
    let (mut reader, mut cases, mut batch) = (reader(input), Vec::new(), Vec::new());
    while let Some(word) = reader.next_word()? {
        let mut queries = Vec::new();
        while reader.next_queries(&mut batch, 3)? {
            queries.extend(&batch);
        }
        cases.push(Case::new(word.symbols().collect(), queries).expect("positions are in range"));
    }
    Ok(cases)
}

pub(super) fn check(delivery: &Delivery, bytes: &[u8]) {
    if let Some(timing) = Timing::parse(&String::from_utf8_lossy(bytes)) {
        assert_eq!(Timing::parse(&timing.to_string()), Some(timing));
    }
    let cases = whole_cases(bytes).ok();
    assert_eq!(cases, streamed_cases(delivery.pieces(bytes.into())).ok());
    let Some(cases) = cases else { return };

    let mut written = Vec::new();
    protocol::write_cases(&mut written, &cases).unwrap();
    assert_eq!(whole_cases(&written).unwrap(), cases);
    // The input ends in the very numbers that were read; only a version mark may stand before them.
    let numbers = |text: &[u8]| -> Vec<i128> {
        let text = String::from_utf8_lossy(text);
        text.trim_start_matches('\u{feff}').split_ascii_whitespace().flat_map(str::parse).collect()
    };
    assert!(numbers(bytes).ends_with(&numbers(&written)));
}
