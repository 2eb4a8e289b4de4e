//! LCCP backends that jump over long matches, and a small oracle for them to jump with.
//!
//! | type | space | query |
//! |---|---|---|
//! | [`Auto`] | 0.45 bytes per symbol | a scan if short, else mostly one jump |
//! | [`Kangaroo`] | an oracle | one `lcp` for each block crossed |
//! | [`Tradeoff`] | O(nμ / t + n) | O(t) |
//! | [`SampledOracle`] | 0.3 bytes per symbol | one range minimum, and a bounded scan |
//!
//! ```
//! use lccp_core::{BuildOptions, LccpIndex, PartialWord};
//! use lccp_jump::Auto;
//!
//! let word = PartialWord::from_text(&"abcab?abc???".repeat(10_000));
//! let index = Auto::new(&word, &BuildOptions::new())?;
//! assert_eq!(index.lccp(0, 3), word.len() - 3);
//! # Ok::<(), lccp_core::Error>(())
//! ```

mod auto;
mod completion;
mod kangaroo;
mod sampled_oracle;
mod samples;
mod tradeoff;

pub use auto::{Auto, AutoBuilder};
pub use kangaroo::{Kangaroo, KangarooBuilder};
pub use sampled_oracle::{SampledOracle, SampledOracleBuilder};
pub use samples::Sampling;
pub use tradeoff::{Tradeoff, TradeoffBuilder};
