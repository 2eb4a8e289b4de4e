//! Wildcard search, maximal matches, runs, the prefix table, periods and borders of partial words.
//!
//! The functions [`prefix_table`], [`weak_periods`], [`strong_periods`], [`borders`] and
//! [`occurrences`] work on any [`LccpIndex`](lccp_core::LccpIndex). Their time is that of the
//! queries that they ask.
//!
//! ```
//! use lccp_core::PartialWord;
//! use lccp_naive::Walk;
//!
//! // Neighbours are compatible, so 1 is a weak period. It is not a strong period, as `a` is not `b`.
//! let index = Walk::new(&PartialWord::from_text("a?b"));
//! assert_eq!(lccp_algorithms::weak_periods(&index), [1, 3]);
//! assert_eq!(lccp_algorithms::strong_periods(&index), [3]);
//! ```
//!
//! An [`Engine`] gives the same answers from a word and the builder of any backend. It builds an
//! index only if that saves time, and it uses convolution where the index is slow. It also finds
//! [maximal matches](Engine::matches) and [runs](Engine::runs) through holes. In FASTA and FASTQ,
//! an [assembly gap](MIN_GAP) ends them by default.
//!
//! A [`Searcher`] uses an `Engine` to find many patterns in a text of many records, on one or both
//! strands. [`Approximate`] adds mismatches and ambiguity codes to the queries of any index.

mod approximate;
mod collect;
mod convolve;
mod engine;
mod gaps;
mod holes;
mod letters;
mod matches;
mod overlaps;
mod pieces;
mod queries;
mod runs;
mod search;
mod seeding;
mod stream;
mod work;

pub use approximate::Approximate;
pub use engine::{Engine, Method, Progress};
pub use gaps::{MIN_GAP, has_gap};
pub use letters::Letters;
pub use matches::{Cigars, Match, MatchOptions};
pub use queries::{borders, occurrences, prefix_table, strong_periods, weak_periods};
pub use runs::{Motifs, Run, RunDetails, RunOptions};
pub use search::{Found, Hit, Search, SearchOptions, Searcher, Strand, Text};
