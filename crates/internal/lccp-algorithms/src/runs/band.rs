//! Trying many consecutive periods at once.
//!
//! Periods of about the same length can share their anchors. The cells at an anchor are then a short pattern,
//! and vector compares find where it occurs in the stretch that lies those periods ahead.
//!
//! Near holes, most anchors would be compatible with something. So there the letters are cut into windows of
//! half a period each. A run has a period's worth of pairs of letters, and the two windows that it covers in part
//! hold fewer. It therefore covers a whole window that does not lie against holes alone.

use std::ops::Range;

use lccp_core::Cell;
use lccp_kernels::{
    Kernel,
    bits::{WIDTH, any, passing},
    vectorized,
};

use crate::holes::Holes;

/// The pairs that are compared at an anchor.
const PAIRS: usize = 8;

/// A shorter run would need an anchor at nearly every position.
const LEAST_PAIRS: usize = PAIRS + 2;

/// The places of a window that are compared, in sixteenths of its letters, for as long as a period is left.
const PLACES: [usize; 17] = [0, 16, 8, 4, 12, 2, 6, 10, 14, 1, 3, 5, 7, 9, 11, 13, 15];

/// If more than one in so many trials passes, the word is periodic there. It is then faster to take each
/// period by itself, and to jump to the end of each compatible interval.
const TRIALS_PER_CANDIDATE: usize = 32;

/// Some consecutive periods, for the runs that start in `starts` of a piece.
pub(super) struct Band<'a, C> {
    pub(super) periods: Range<usize>,
    /// The least number of pairs in a run.
    pairs: usize,
    cells: &'a [C],
    piece: &'a Range<usize>,
    starts: &'a Range<usize>,
}

/// A period and an anchor.
pub(super) type Candidate = (usize, usize);

impl<'a, C: Cell> Band<'a, C> {
    /// The band at the start of `periods`, if runs of these have at least `least_length` symbols.
    pub(super) fn first_of(
        periods: &Range<usize>,
        least_length: usize,
        cells: &'a [C],
        piece: &'a Range<usize>,
        starts: &'a Range<usize>,
    ) -> Option<Self> {
        let first = periods.start;
        let end = periods.end.min(first + (first / 4).max(1).next_multiple_of(WIDTH));
        // A run of length l and period p has l - p pairs, and that is at least p.
        let pairs = first.max(least_length / 2).max(least_length.saturating_sub(end));
        (pairs >= LEAST_PAIRS).then_some(Self { periods: first..end, pairs, cells, piece, starts })
    }

    /// Sets `found` to some candidates, in order, such that each run holds one. It gives up, and returns false,
    /// if they are too many.
    pub(super) fn candidates(
        &self,
        kernel: Kernel,
        holes: &Holes,
        found: &mut Vec<Candidate>,
    ) -> bool {
        let Self { periods, piece, starts, .. } = self;
        let most = WIDTH + starts.len().div_ceil(self.pairs) * periods.len() / TRIALS_PER_CANDIDATE;
        let near = starts.start..piece.end.min(starts.end + 2 * periods.end);
        found.clear();
        let is_sparse = match periods.start >= WIDTH
            && matches!(holes, Holes::Blocks { .. })
            && holes.count(near) > 0
        {
            true => vectorized!(kernel, || self.by_windows(holes, most, found)),
            false => vectorized!(kernel, || self.by_anchors(most, found)),
        };
        if is_sparse {
            found.sort_unstable();
        }
        is_sparse
    }

    #[inline(always)]
    fn by_anchors(&self, most: usize, found: &mut Vec<Candidate>) -> bool {
        let stride = self.pairs - PAIRS + 1;
        for at in self.starts.clone().step_by(stride).map(|start| start.saturating_add(stride - 1))
        {
            let periods = self.fitting(at.saturating_add(PAIRS));
            for first in periods.clone().step_by(WIDTH) {
                let lanes = self.compatible(at, first..periods.end);
                found.extend(bits(lanes).map(|lane| (first + lane, at)));
                if found.len() > most {
                    return false;
                }
            }
        }
        true
    }

    #[inline(always)]
    fn by_windows(&self, holes: &Holes, most: usize, found: &mut Vec<Candidate>) -> bool {
        let Self { piece, starts, .. } = *self;
        // Holes pass all periods of a compare or none. Compares that pass some show a periodic word.
        let letters = self.periods.start / 2;
        let mut mixed = 0;
        for rank in (starts.start - holes.count(0..starts.start)..).step_by(letters) {
            let window = holes.letter(rank)..holes.letter(rank + letters - 1) + 1;
            let periods = self.fitting(window.end);
            let is_last = window.start >= starts.end;
            // The first window past the starts stands for all later ones. A run that covers it starts after a
            // mismatch, or with the piece, so it is those starts that must not lie against holes alone.
            let needs_letter = match is_last {
                true => (starts.start > piece.start).then(|| starts.start - 1..starts.end),
                false => Some(window.clone()),
            };
            let past_holes = |period| {
                Some(holes.next_meeting(needs_letter.clone()?, period))
                    .filter(|&next| next > period)
            };
            let (mut first, mut places) = (periods.start, [None; PLACES.len()]);
            'periods: while first < periods.end {
                let mut lanes = self.compatible(window.start, first..periods.end);
                for (place, sixteenths) in places.iter_mut().zip(PLACES).skip(1) {
                    if lanes == 0 {
                        break;
                    }
                    mixed += usize::from(lanes != u64::MAX);
                    let letter = || {
                        holes.letter(rank + (letters - 1) * sixteenths / 16).min(window.end - PAIRS)
                    };
                    lanes &= self.compatible(*place.get_or_insert_with(letter), first..periods.end);
                }
                for period in bits(lanes).map(|lane| first + lane) {
                    if let Some(next) = past_holes(period) {
                        first = next;
                        continue 'periods;
                    }
                    found.push((period, window.start));
                }
                if found.len() + mixed > most {
                    return false;
                }
                first += WIDTH;
            }
            if is_last || periods.is_empty() {
                break;
            }
        }
        true
    }

    /// The periods for which the cells before `end` still have their partners in the piece.
    #[inline(always)]
    fn fitting(&self, end: usize) -> Range<usize> {
        self.periods.start..self.periods.end.min((self.piece.end + 1).saturating_sub(end))
    }

    /// A bit for each of the first 64 `periods` for which the pairs from `at` on may be compatible.
    #[inline(always)]
    fn compatible(&self, at: usize, periods: Range<usize>) -> u64 {
        let all = u64::MAX >> WIDTH.saturating_sub(periods.len());
        let Some(others) = self.cells[at + periods.start..].get(..WIDTH + PAIRS - 1) else {
            return all;
        };
        let mut conflicts = [false; WIDTH];
        for (offset, &own) in self.cells[at..][..PAIRS].iter().enumerate() {
            if own != C::HOLE {
                for (conflict, &other) in conflicts.iter_mut().zip(&others[offset..offset + WIDTH])
                {
                    *conflict |= (other != C::HOLE) & (other != own);
                }
            }
        }
        if any(&conflicts, |conflict| !conflict) {
            all & passing(WIDTH, |at| !conflicts[at]).bits()
        } else {
            0
        }
    }
}

/// The numbers of the bits that are set, in increasing order.
#[inline(always)]
fn bits(word: u64) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}
