//! Reference backends that follow the definition, and share only `lccp-core` with the fast ones.
//!
//! | type | space | query |
//! |---|---|---|
//! | [`Walk`] | none | O(answer) |
//! | [`Quadratic`] | 4n² bytes | O(1) |
//! | [`NaiveOracle`] | none | O(answer) |
//!
//! ```
//! use lccp_core::{LccpIndex, PartialWord};
//! use lccp_naive::Walk;
//!
//! let index = Walk::new(&PartialWord::from_text("ab??a???bcab?"));
//! assert_eq!(index.lccp(2, 5), 8);
//! ```

mod oracle;
mod quadratic;
mod walk;

pub use oracle::{NaiveOracle, NaiveOracleBuilder};
pub use quadratic::{Quadratic, QuadraticBuilder};
pub use walk::{Walk, WalkBuilder};
