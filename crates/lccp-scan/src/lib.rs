//! LCCP queries by vector comparison: no index to speak of, and the fastest way to a short answer.
//!
//! [`Scan`] is the backend. [`Kernel`] and [`BlockMap`] are its parts, for other backends to use.
//!
//! ```
//! use lccp_core::{LccpIndex, PartialWord};
//! use lccp_scan::Scan;
//!
//! let index = Scan::new(&PartialWord::from_text("ab??a???bcab?"))?;
//! assert_eq!(index.lccp(2, 5), 8);
//! # Ok::<(), lccp_core::Error>(())
//! ```

mod scan;

pub use lccp_kernels::{BlockMap, Kernel};
pub use scan::{Scan, ScanBuilder};
