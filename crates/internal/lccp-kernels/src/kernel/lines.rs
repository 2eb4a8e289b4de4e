//! Work on a whole line of values at once, for the range minima.
//!
//! Left to itself the compiler takes the line apart, and the query is twice as slow.

/// The values in a cache line.
pub(crate) const LINE: usize = 16;
pub(crate) type Line = [u32; LINE];

/// Runs `$body` with the best [`Lanes`] that a kernel allows, and compiles it for them.
macro_rules! with_lanes {
    ($kernel:expr, $unit:ident => $body:expr) => {
        match $kernel {
            #[cfg(target_arch = "x86_64")]
            kernel if let Some($unit) = $crate::kernel::avx2(kernel) => $unit.run(
                #[inline(always)]
                move || $body,
            ),
            _ => {
                let $unit = $crate::kernel::lines::Portable;
                $crate::kernel::with_baseline(
                    (),
                    (),
                    #[inline(always)]
                    move |(), ()| $body,
                )
            }
        }
    };
}
pub(crate) use with_lanes;

#[inline(always)]
pub(crate) fn least(line: &Line) -> u32 {
    line.iter().fold(u32::MAX, |least, &value| least.min(value))
}

/// A vector unit. A value exists only if this CPU has it.
pub(crate) trait Lanes: Copy {
    /// A line, in registers.
    type Line: Copy;

    fn load(self, line: &Line) -> Self::Line;
    fn or(self, a: Self::Line, b: Self::Line) -> Self::Line;
    fn min(self, a: Self::Line, b: Self::Line) -> Self::Line;
    fn least(self, line: Self::Line) -> u32;
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

impl Lanes for Portable {
    type Line = Line;

    #[inline(always)]
    fn load(self, line: &Line) -> Line {
        *line
    }

    #[inline(always)]
    fn or(self, a: Line, b: Line) -> Line {
        std::array::from_fn(|lane| a[lane] | b[lane])
    }

    #[inline(always)]
    fn min(self, a: Line, b: Line) -> Line {
        std::array::from_fn(|lane| a[lane].min(b[lane]))
    }

    #[inline(always)]
    fn least(self, line: Line) -> u32 {
        least(&line)
    }
}
