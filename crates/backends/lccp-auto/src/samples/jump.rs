//! One jump, for a query or for a group. It reads no symbol.

use lccp_kernels::{
    Kernel,
    batch::{Cursor, GROUP, QueryMask},
    range_min::RangeMin,
    vectorized,
};

use super::HolePages;

/// What the sampled text says of the two sides of a cursor.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Anchor {
    None,
    /// Both have a sample, of these ranks, `back` cells before them. If that is negative, they are
    /// equal up to there.
    Samples {
        ranks: (u32, u32),
        back: i64,
    },
    /// They are equal for `cells`, and are known to differ there if that is `exact`.
    Equal {
        cells: usize,
        exact: bool,
    },
}

/// Sorted samples of a text, and the way from a cursor to them.
///
/// A jump takes three steps, each of which starts the loads of the next:
/// [`locate`](Self::locate), [`anchor`](Self::anchor), and the range minimum.
pub(crate) trait Samples {
    type Place: Copy + Default;

    fn heap_bytes(&self) -> usize;
    fn locate(&self, cursor: &Cursor) -> Self::Place;
    /// The nearest pair of samples or runs for a cursor whose sides differ.
    fn anchor(&self, cursor: &Cursor, place: Self::Place) -> Anchor;
    fn lcps(&self) -> &RangeMin;
    /// Whether the suffixes of two samples differ after a range minimum of this length.
    fn is_exact(&self, lcp: u32) -> bool;
    /// A long match has an anchor within about so many cells.
    fn spacing(&self) -> usize;
    /// From 1 to the spacing: the cells to the next anchor, if the match is long.
    fn to_next_anchor(&self, cursor: &Cursor) -> usize;
}

/// What a jump did, beside moving its cursor.
#[derive(Clone, Copy)]
pub(crate) struct Jump {
    pub(super) gain: usize,
    /// It reached a difference of the sampled text. If the query goes on, a hole may be there.
    pub(super) landed: bool,
}

/// The queries of a group that go on after their jumps.
#[derive(Default)]
pub(super) struct Open {
    pub(super) landed: QueryMask,
    pub(super) others: QueryMask,
    /// Those whose jumps gained so much that the next one is worth trying soon.
    pub(super) went_far: QueryMask,
}

/// The samples of a completion, and where the word may go on matching although that does not.
pub(crate) struct Jumper<'a, S> {
    pub(crate) samples: &'a S,
    pub(crate) holes: &'a HolePages,
    pub(crate) kernel: Kernel,
}

impl<S: Samples> Jumper<'_, S> {
    #[inline(never)]
    pub(crate) fn jump(&self, cursor: &mut Cursor) -> Jump {
        vectorized!(self.kernel, || {
            let jump = match self.samples.anchor(cursor, self.samples.locate(cursor)) {
                Anchor::None => Jump { gain: 0, landed: false },
                Anchor::Samples { ranks: (a, b), back } => {
                    by_lcp(self.samples, self.samples.lcps().between(a, b), back)
                }
                Anchor::Equal { cells, exact } => Jump { gain: cells, landed: exact },
            };
            jump.take(cursor, self.holes);
            jump
        })
    }

    /// Each step is taken for all `members` before the next, so that their cache misses overlap.
    #[inline(never)]
    pub(super) fn jump_all(&self, cursors: &mut [Cursor], members: QueryMask) -> Open {
        let Self { samples, holes, kernel } = *self;
        vectorized!(kernel, move || jump_all(samples, holes, cursors, members))
    }
}

#[inline(always)]
fn jump_all<S: Samples>(
    samples: &S,
    holes: &HolePages,
    cursors: &mut [Cursor],
    members: QueryMask,
) -> Open {
    let mut open = Open::default();
    let mut anchored = QueryMask::default();
    let (mut places, mut ranks, mut backs) =
        ([S::Place::default(); GROUP], [(0, 0); GROUP], [0; GROUP]);
    for at in members {
        places[at] = samples.locate(&cursors[at]);
    }
    for at in members {
        match samples.anchor(&cursors[at], places[at]) {
            Anchor::Samples { ranks: (a, b), back } => {
                samples.lcps().prefetch(a, b);
                (ranks[at], backs[at]) = ((a, b), back);
                anchored.add_if(at, true);
            }
            Anchor::Equal { cells, exact } => {
                open.take(
                    at,
                    Jump { gain: cells, landed: exact },
                    &mut cursors[at],
                    samples,
                    holes,
                );
            }
            Anchor::None => open.others.add_if(at, true),
        }
    }
    let lcps = samples.lcps().between_all(&ranks, anchored);
    for at in anchored {
        open.take(at, by_lcp(samples, lcps[at], backs[at]), &mut cursors[at], samples, holes);
    }
    open
}

/// The jump to the end of a match that starts `back` cells behind the cursor. A long match nearly
/// always reaches back so far. If it ends before the cursor, that stays.
#[inline(always)]
fn by_lcp(samples: &impl Samples, lcp: u32, back: i64) -> Jump {
    let gain = i64::from(lcp) - back;
    Jump { gain: gain.max(0) as usize, landed: (gain >= 0) & samples.is_exact(lcp) }
}

impl Jump {
    /// Moves the cursor, and ends the query if two different letters are there.
    #[inline(always)]
    fn take(self, cursor: &mut Cursor, holes: &HolePages) {
        cursor.advance(self.gain);
        if self.landed && !holes.may_be_hole_at(cursor) {
            cursor.stop();
        }
    }
}

impl Open {
    #[inline(always)]
    fn take(
        &mut self,
        at: usize,
        jump: Jump,
        cursor: &mut Cursor,
        samples: &impl Samples,
        holes: &HolePages,
    ) {
        jump.take(cursor, holes);
        if !cursor.is_done() {
            self.landed.add_if(at, jump.landed);
            self.others.add_if(at, !jump.landed);
            self.went_far.add_if(at, jump.gain >= 2 * samples.spacing());
        }
    }
}
