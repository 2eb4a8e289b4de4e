//! A reference index in the style of Blanchet-Sadri and Lazarow, whose result Crochemore et al.
//! improved.
//!
//! We reconstructed it from their abstract and from the description by Crochemore et al. It
//! consists of a suffix tree and a row of answers for each hole. It uses no suffix array, and
//! shares only `lccp-core` with the other backends.
//!
//! | type | build and space | query |
//! |---|---|---|
//! | [`SuffixTree`] | O(n) | O(1) `lcp` |
//! | [`SuffixDag`] | O(nh + n), for h holes | O(1) `lccp` |
//!
//! ```
//! use lccp_core::{LccpIndex, PartialWord};
//! use lccp_suffix_dag::SuffixDag;
//!
//! let index = SuffixDag::new(&PartialWord::from_text("ab??a???bcab?"))?;
//! assert_eq!(index.lccp(2, 5), 8);
//! # Ok::<(), lccp_core::Error>(())
//! ```
//!
//! # References
//! - F. Blanchet-Sadri and J. Lazarow. Suffix trees for partial words and the longest common
//!   compatible prefix problem. *LATA 2013*, LNCS 7810. The volume is at
//!   <https://doi.org/10.1007/978-3-642-37064-9>.
//! - P. Weiner. Linear pattern matching algorithms. *SWAT 1973*, 1–11.
//!   <https://doi.org/10.1109/SWAT.1973.13>
//! - B. Schieber and U. Vishkin. On finding lowest common ancestors: simplification and
//!   parallelization. *SIAM Journal on Computing* 17(6):1253–1262, 1988.
//!   <https://doi.org/10.1137/0217079>

mod ancestors;
mod dag;
mod links;
mod tree;
mod weiner;

pub use dag::{SuffixDag, SuffixDagBuilder};
pub use tree::{SuffixTree, SuffixTreeBuilder};
