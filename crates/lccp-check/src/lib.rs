//! Checks an implementation of LCE, or of a related problem, against the definition.
//!
//! One line in a test checks an [`LccpIndex`](lccp_core::LccpIndex). If an answer is wrong, the
//! test panics with the smallest failing case that it can find:
//!
//! ```no_run
//! use lccp_core::{LccpIndex, Symbol};
//!
//! struct Mine(Vec<Symbol>);
//!
//! impl LccpIndex for Mine {
//!     fn len(&self) -> usize {
//!         self.0.len()
//!     }
//!     fn lccp(&self, i: usize, j: usize) -> usize {
//!         let pairs = self.0[i..].iter().zip(&self.0[j..]);
//!         pairs.take_while(|(a, b)| a == b || a.is_none() || b.is_none()).count()
//!     }
//!     fn heap_bytes(&self) -> usize {
//!         size_of_val(&self.0[..])
//!     }
//! }
//!
//! lccp_check::assert_index(|word| Mine(word.symbols().collect()));
//! ```
//!
//! | to | use |
//! |---|---|
//! | check in a test | [`assert_index`], [`assert_oracle`], [`assert_function`], [`assert_right`] |
//! | check in a fuzz target | [`fuzz_index`], [`fuzz_oracle`], [`fuzz_function`], [`fuzz`] |
//! | decline a case that is outside your preconditions | [`skip`] |
//! | check a suffix array, range minima, a search and more, or add a problem | [`problems`] |
//! | choose the time, the seed and the limits, or get a [`Report`] with each [`Status`] | [`Judge`], [`WordLimits`] |
//! | generate words and queries | [`Recipe`], [`Queries`] |
//! | talk to other programs | [`protocol`] |

mod assertions;
mod call_mode;
mod case;
mod clock;
mod decode;
mod definition;
mod judge;
mod limits;
mod outcome;
pub mod problems;
pub mod protocol;
mod queries;
mod random;
mod report;
mod schedule;
mod stack;
mod subject;
mod symbols;
mod test_case;
mod words;

pub use assertions::{
    assert_function, assert_index, assert_oracle, assert_right, fuzz, fuzz_function, fuzz_index,
    fuzz_oracle,
};
pub use case::{Case, SavedInput};
pub use judge::Judge;
pub use limits::WordLimits;
pub use outcome::FaultKind;
pub use queries::Queries;
pub use report::{Coverage, Finding, Report, Shortfall, Status, Verdict};
pub use subject::{Response, Subject, skip};
pub use words::{Family, Recipe};

/// What the harness needs to run a subject in another process. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::{
        stack::{STACK_BYTES, on_large_stack},
        subject::{cross_check, unless_skipped},
    };
}
