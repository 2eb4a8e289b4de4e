//! Exact matching of a pattern against a text by convolution. Both may have holes.
//!
//! The text and the pattern are slices of [`Cell`](lccp_core::Cell)s. A letter has the same number
//! in both, and 0 is the hole. Every function returns one entry for each start at which the pattern
//! fits in the text.
//!
//! ```
//! let convolver = lccp_kernels::convolution::Convolver::default();
//! let (text, pattern) = ([1u8, 2, 0, 2, 2], [1u8, 2]);
//! assert_eq!(convolver.match_starts(&text, &pattern)?, [true, false, true, false]);
//! assert_eq!(convolver.mismatch_counts(&text, &pattern)?, [0, 1, 0, 1]);
//! # Ok::<(), lccp_core::Error>(())
//! ```
//!
//! # Why the answers are exact
//! Each answer is an integer sum of products, computed by a radix-2 Fourier transform in `f64` and
//! then rounded. Nothing is reduced modulo a prime, so no sum can wrap to zero.
//!
//! With ε = 2⁻⁵³, one level of the transform has a relative error of at most 16ε: ε for the
//! addition, √5ε for the complex product, and 12ε for the tabulated root. A correlation of `x` and
//! `y` passes through three transforms of log₂ N levels and one product, so by Cauchy–Schwarz each
//! of its values is off by less than 64 (log₂ N + 1) ε ‖x‖ ‖y‖. Letters are split into as many
//! digits as keep the sum of these bounds below 1/2, whatever the input.
//!
//! # References
//! - P. Clifford and R. Clifford. Simple deterministic wildcard matching. *Information Processing
//!   Letters* 101(2):53–54, 2007. <https://doi.org/10.1016/j.ipl.2006.08.002>
//! - K. Abrahamson. Generalized string matching. *SIAM Journal on Computing* 16(6):1039–1051, 1987.
//!   <https://doi.org/10.1137/0216067>

mod convolver;
mod correlate;
mod counts;
mod fourier;
mod matching;

pub use convolver::Convolver;
pub use matching::peak_bytes;
