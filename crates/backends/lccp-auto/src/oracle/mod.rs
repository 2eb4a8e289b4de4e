//! The small oracles: a scan, and then a jump by sampled suffixes.

mod generic;
mod sampled;
mod sync;

pub use sampled::{SampledOracle, SampledOracleBuilder};
pub use sync::{SyncOracle, SyncOracleBuilder};
