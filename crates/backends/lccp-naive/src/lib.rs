//! Reference backends that follow the definition, and share only `lccp-core` with the fast ones.
//!
//! | name | space | query |
//! |---|---|---|
//! | `walk` | none | O(answer) |
//! | `quadratic` | 4n² bytes | O(1) |
//! | The oracle `naive` | none | O(answer) |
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

pub use oracle::NaiveOracleBuilder;
pub use quadratic::QuadraticBuilder;
pub use walk::{Walk, WalkBuilder};
