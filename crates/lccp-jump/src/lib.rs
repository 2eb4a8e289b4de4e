//! LCCP backends that jump over long matches, and small oracles for them to jump with.
//!
//! | type | space | query |
//! |---|---|---|
//! | [`Auto`] | 0.06 bytes per symbol | a scan if short, else mostly one jump |
//! | [`Kangaroo`] | an oracle | one `lcp` for each block crossed |
//! | [`Tradeoff`] | O(nμ / t + n) | O(t) |
//! | [`SyncOracle`] | 0.06 bytes per symbol | one range minimum, and a bounded scan |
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
mod cover;
mod kangaroo;
mod oracle;
mod samples;
mod sync;
mod tradeoff;

pub use auto::{Auto, AutoBuilder};
pub use cover::Sampling;
pub use kangaroo::{Kangaroo, KangarooBuilder};
pub use oracle::{SampledOracle, SampledOracleBuilder, SyncOracle, SyncOracleBuilder};
pub use tradeoff::{Tradeoff, TradeoffBuilder};
