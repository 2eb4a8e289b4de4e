//! The default backend `auto`, and the backends that share its parts: the vector scan, those that
//! skip a long match with an `lcp` query, and small oracles that answer such queries.
//!
//! | name | space | query |
//! |---|---|---|
//! | `auto` | O(n / τ) | A scan for a short answer, and usually one jump for a long answer |
//! | `scan` | A few bytes for each block of holes | A comparison of the suffixes with vector instructions |
//! | `kangaroo` | That of its oracle | One `lcp` query for each block of holes that the answer crosses |
//! | `tradeoff` | O(nμ / t + n) | O(t) |
//! | `sync` | O(n / τ) | One range minimum and a bounded scan |
//! | `sampled` | O(n / q) | One range minimum and a bounded scan |
//!
//! The word has n symbols and μ blocks of holes. τ, t and the order q are options of the builders.
//!
//! ```
//! use lccp_core::{BuildOptions, LccpIndex, PartialWord};
//! use lccp_auto::Auto;
//!
//! let word = PartialWord::from_text(&"abcab?abc???".repeat(10_000));
//! let index = Auto::new(&word, &BuildOptions::new())?;
//! assert_eq!(index.lccp(0, 3), word.len() - 3);
//! # Ok::<(), lccp_core::Error>(())
//! ```
//!
//! # References
//! - G. Bathie, P. Charalampopoulos and T. Starikovskaya. Longest common extensions with wildcards:
//!   trade-off and applications. *ESA 2024*. <https://doi.org/10.4230/LIPIcs.ESA.2024.19>
//! - D. Kempa and T. Kociumaka. String synchronizing sets: sublinear-time BWT construction and
//!   optimal LCE data structure. *STOC 2019*, 756–767. <https://arxiv.org/abs/1904.04228>
//! - P. Dinklage, J. Fischer, A. Herlez, T. Kociumaka and F. Kurpicz. Practical performance of
//!   space efficient data structures for longest common extensions. *ESA 2020*, 39:1–39:20.
//!   <https://doi.org/10.4230/LIPIcs.ESA.2020.39>
//! - S. Burkhardt and J. Kärkkäinen. Fast lightweight suffix array construction and checking. *CPM
//!   2003*, 55–69. <https://doi.org/10.1007/3-540-44888-8_5>

mod auto;
mod completion;
mod cover;
mod kangaroo;
mod oracle;
mod samples;
mod scan;
mod sync;
mod tradeoff;

pub use auto::{Auto, AutoBuilder};
pub use cover::Sampling;
pub use kangaroo::KangarooBuilder;
pub use oracle::{SampledOracleBuilder, SyncOracleBuilder};
pub use scan::{Scan, ScanBuilder};
pub use tradeoff::TradeoffBuilder;
