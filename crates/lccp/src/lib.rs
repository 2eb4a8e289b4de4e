//! Longest common extension (LCE) with wildcards: longest common compatible prefix queries on
//! partial words.
//!
//! A [`PartialWord`] has letters and holes, and a hole is compatible with every symbol.
//! `lccp(i, j)` is how far the suffixes at `i` and `j` are compatible. Start with [`Index`], which is
//! fast on short and long answers and fits a whole genome:
//!
//! ```
//! let index = lccp::Index::from_text("ab??a???bcab?")?;
//! assert_eq!(index.lccp(2, 5)?, 8);
//! assert_eq!(index.lccp_batch(&[0, 1], &[6, 8])?, [7, 3]);
//! # Ok::<(), lccp::Error>(())
//! ```
//!
//! Each backend is an [`LccpIndex`]. The [`Registry`] finds a backend by its name:
//!
//! ```
//! use lccp::{Budget, BuildOptions, PartialWord, Registry};
//!
//! let word = PartialWord::from_text("ab??a???bcab?");
//! let options = BuildOptions::new().with_budget(Budget::new(64 << 20));
//! for spec in ["sa-rmq", "kangaroo:oracle=suffix-tree", "tradeoff:t=1"] {
//!     let index = Registry::builtin().backend(spec)?.build(&word, &options)?;
//!     assert_eq!(index.lccp(2, 5), 8);
//! }
//! # Ok::<(), lccp::Error>(())
//! ```
//!
//! An index also [searches](Index::search) for patterns, and lists [maximal matches](Index::matches)
//! and [runs](Index::runs). [`algorithms`] has their options, and periods and borders. [`io`] reads
//! words from files. [`Queries`] compares leftward, allows mismatches, or compares two words. To test your
//! own implementation, add the crate `lccp-check`.
//!
//! The features `bio` and `libsais` each add a [suffix sorter](sa_rmq::Sorter); `libsais` needs a C
//! compiler.

mod answer_check;
mod builtin;
mod index;
pub mod io;
mod packing;
mod pair_list;
mod position;
mod queries;
mod record_index;
mod registry;
mod reuse;
mod saved;
mod settings;

pub use index::Index;
pub use lccp_algorithms as algorithms;
pub use lccp_core::*;
pub use lccp_naive as naive;
pub use lccp_sa_rmq as sa_rmq;
pub use position::Position;
pub use queries::{Queries, QueryOptions};
pub use registry::{BackendEntry, Entry, OracleEntry, Registry};
pub use settings::Settings;

/// The example in the README is a test too.
#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Readme;

/// The backend to use when none is named.
pub const DEFAULT_BACKEND: &str = "auto";
