//! Wildcard search, the prefix table, periods and borders of partial words.
//!
//! The functions [`prefix_table`], [`weak_periods`], [`strong_periods`], [`borders`] and
//! [`occurrences`] work on any [`LccpIndex`](lccp_core::LccpIndex), and cost what its queries cost.
//!
//! ```
//! use lccp_core::PartialWord;
//! use lccp_naive::Walk;
//!
//! // Neighbours are compatible, so 1 is a weak period. `a` and `b` are not, so it is no strong one.
//! let index = Walk::new(&PartialWord::from_text("a?b"));
//! assert_eq!(lccp_algorithms::weak_periods(&index), [1, 3]);
//! assert_eq!(lccp_algorithms::strong_periods(&index), [3]);
//! ```
//!
//! An [`Engine`] gives the same answers from a word and a builder. It builds an index only where
//! that pays off, and turns to convolution where the index is slow. A [`Searcher`] uses one to find
//! many patterns in texts of many records, on both strands of nucleotides.

mod collect;
mod convolve;
mod engine;
mod overlaps;
mod queries;
mod search;
mod stream;
mod work;

pub use engine::{Engine, Method};
pub use queries::{borders, occurrences, prefix_table, strong_periods, weak_periods};
pub use search::{Found, Hit, Letters, Search, SearchOptions, Searcher, Strand, Text};
