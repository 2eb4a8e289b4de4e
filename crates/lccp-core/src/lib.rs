//! Partial words, and the traits that every backend of `lccp` implements.
//!
//! A [`PartialWord`] is a sequence of letters and holes. A hole is compatible with every symbol.
//! An [`LccpIndex`] answers `lccp(i, j)`, the length of the longest compatible prefix of two
//! suffixes. An [`LcpOracle`] answers `lcp(i, j)`, where the hole is one more ordinary letter.
//! [`IndexBuilder`] and [`OracleBuilder`] build them within a memory [`Budget`].
//!
//! ```
//! use lccp_core::PartialWord;
//!
//! let word = PartialWord::from_text("ab??a???bcab?");
//! assert_eq!((word.len(), word.shape().holes(), word.shape().hole_blocks()), (13, 6, 3));
//! assert_eq!(word.symbol(1), Some('b' as u32));
//! assert_eq!(word.symbol(2), None);
//! ```

mod budget;
mod build;
mod byte_cells;
mod byte_size;
mod cell;
mod encoder;
mod error;
mod guard;
mod index;
mod kernel;
pub mod memory;
mod packed;
mod packer;
mod plan;
mod shape;
mod stored;
mod system;
#[doc(hidden)]
pub mod text;
mod word;
mod word_builder;

pub use budget::Budget;
pub use build::{BuildOptions, IndexBuilder, OracleBuilder};
pub use byte_size::ByteSize;
pub use cell::{Cell, Cells};
pub use error::Error;
#[doc(hidden)]
pub use guard::CellCheck;
pub use index::{LccpIndex, LcpOracle, suffix_room};
pub use kernel::{InstructionSet, Kernel};
#[doc(hidden)]
pub use packed::{Exception, Packed};
#[doc(hidden)]
pub use packer::Packer;
pub use plan::{BuildState, Plan};
pub use shape::Shape;
#[doc(hidden)]
pub use stored::{Form, Owner};
pub use word::{PartialWord, Symbol};
pub use word_builder::WordBuilder;
