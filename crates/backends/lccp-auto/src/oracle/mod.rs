//! The small oracles: a scan, and then a jump by sampled suffixes.

mod generic;
mod sampled;
mod sync;

pub use sampled::SampledOracleBuilder;
pub use sync::SyncOracleBuilder;
