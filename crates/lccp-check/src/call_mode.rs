//! Which methods of an index are called on a case, and with which limits.

use std::slice;

/// A method of `LccpIndex` that answers queries.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Method {
    Single,
    Batch,
    Checked,
    Bounded,
    BoundedBatch,
    CountedBatch,
}

impl Method {
    /// Its name in an interface whose single query is called `query`.
    pub fn name(self, query: &str) -> String {
        match self {
            Self::Single => query.into(),
            Self::Batch => format!("{query}_batch"),
            Self::Checked => format!("try_{query}"),
            Self::Bounded => format!("{query}_bounded"),
            Self::BoundedBatch => format!("{query}_bounded_batch"),
            Self::CountedBatch => format!("{query}_counted_batch"),
        }
    }
}

/// The limit of a bounded query, from its unbounded answer.
pub(crate) type Limit = fn(usize) -> usize;

/// How an index is built for a case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Builds {
    Eager,
    Lazy,
    /// Eagerly, and then lazily if the builder has a plan.
    Both,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CallMode {
    pub methods: &'static [Method],
    pub limits: &'static [Limit],
    /// Whether a batch is asked again in short pieces.
    pub splits_batches: bool,
    pub builds: Builds,
}

impl CallMode {
    /// The limits lie on each side of an answer, and the last overflows when added to a position.
    pub const FULL: Self = {
        use Method::*;
        Self {
            methods: &[Single, Batch, Checked, Bounded, BoundedBatch, CountedBatch],
            limits: &[
                |_| 0,
                |n| n / 2,
                |n| n.saturating_sub(1),
                |n| n,
                |n| n.saturating_add(1),
                |_| usize::MAX,
            ],
            splits_batches: true,
            builds: Builds::Both,
        }
    };
}

/// What one byte of a fuzzer's input chooses.
pub(crate) struct FuzzChoice {
    /// The seed of the cases that a problem makes of the word.
    pub seed: u64,
    /// The number of the case that is checked.
    pub case: usize,
    /// One method, one limit and one build, because a fuzzer has many more cases to try.
    pub call_mode: CallMode,
}

impl FuzzChoice {
    pub fn decode(byte: u8) -> Self {
        let CallMode { methods, limits, .. } = CallMode::FULL;
        let number = usize::from(byte);
        let call_mode = CallMode {
            methods: slice::from_ref(&methods[number % methods.len()]),
            limits: slice::from_ref(&limits[number / methods.len() % limits.len()]),
            splits_batches: false,
            builds: if byte < 192 { Builds::Eager } else { Builds::Lazy },
        };
        Self { seed: byte.into(), case: number % 8, call_mode }
    }
}
