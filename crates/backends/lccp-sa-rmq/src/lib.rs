//! The index of Crochemore et al., which answers a query in O(1) time.
//!
//! The index has two parts. [`SuffixArrayOracle`] answers `lcp` queries from a suffix array and
//! range minima. [`SaRmq`] adds the table of the transit positions, and works with any
//! [`LcpOracle`](lccp_core::LcpOracle). For a word of n symbols with μ blocks of holes, the build
//! takes O(nμ + n) time and space.
//!
//! ```
//! use lccp_core::{LccpIndex, PartialWord};
//! use lccp_sa_rmq::SaRmq;
//!
//! let index = SaRmq::new(&PartialWord::from_text("ab??a???bcab?"))?;
//! assert_eq!(index.transit_positions().collect::<Vec<_>>(), [0, 2, 4, 5, 8, 12]);
//! assert_eq!(index.lccp(2, 5), 8);
//! # Ok::<(), lccp_core::Error>(())
//! ```
//!
//! The features `bio` and `libsais` each add a [`Sorter`].
//!
//! # References
//! - M. Crochemore, C. S. Iliopoulos, T. Kociumaka, M. Kubica, A. Langiu, J. Radoszewski, W.
//!   Rytter, B. Szreder and T. Waleń. A note on the longest common compatible prefix problem for
//!   partial words. *Journal of Discrete Algorithms* 34:49–53, 2015.
//!   <https://arxiv.org/abs/1312.2381>

mod builder;
mod oracle;
mod sorter;
mod table;

pub use builder::{SaRmqBuilder, SuffixArrayOracleBuilder};
pub use oracle::{SuffixArrayOracle, lcp_array};
pub use sorter::Sorter;
pub use table::SaRmq;
