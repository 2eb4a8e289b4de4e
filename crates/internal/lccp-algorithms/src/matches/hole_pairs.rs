//! Counting the pairs of letters of many long matches at once.
//!
//! In a tandem repeat with holes, every match crosses most blocks of holes, but a block lies against another block
//! in few of the matches. So it is faster to go through the pairs of blocks than through the blocks of each match.

use crate::holes::Holes;

/// The start in the query, the start in the target, and the length.
pub(super) type Span = (usize, usize, usize);

/// A match of fewer steps is counted by itself.
const MANY_STEPS: usize = 64;

/// A pair of blocks takes about as long as so many steps of one match.
const STEPS_PER_PAIR: usize = 8;

/// For each span, how many of its pairs have no hole.
pub(super) fn letter_pairs(holes: &Holes, spans: &[Span]) -> Vec<usize> {
    let (mut counts, mut long, mut steps) = (Vec::with_capacity(spans.len()), Vec::new(), 0);
    for (number, &(i, j, len)) in spans.iter().enumerate() {
        let own = if len < MANY_STEPS { 0 } else { holes.steps(i..i + len) };
        if own < MANY_STEPS {
            counts.push(holes.letter_pairs(i, j, len));
        } else {
            counts.push(0);
            long.push((j as isize - i as isize, number));
            steps += own;
        }
    }
    long.sort_unstable();
    let both = both_holes(holes, spans, &long, steps / STEPS_PER_PAIR);
    for (place, &(_, number)) in long.iter().enumerate() {
        let (i, j, len) = spans[number];
        counts[number] = match &both {
            Some(both) => len + both[place] - holes.count(i..i + len) - holes.count(j..j + len),
            None => holes.letter_pairs(i, j, len),
        };
    }
    counts
}

/// The pairs of two holes in each span of `diagonals`, which has their distances in order, and their numbers.
/// `None` if that takes more than `budget` steps.
fn both_holes(
    holes: &Holes,
    spans: &[Span],
    diagonals: &[(isize, usize)],
    mut budget: usize,
) -> Option<Vec<usize>> {
    let (least, most) = (diagonals.first()?.0, diagonals.last()?.0);
    let own = diagonals.iter().map(|&(_, number)| spans[number]);
    let start = own.clone().map(|(i, ..)| i).min()?;
    let end = own.map(|(i, _, len)| i + len).max()?;
    let mut both = vec![0; diagonals.len()];
    holes.try_each_block(start..end, |a| {
        let others = a.start.saturating_add_signed(least)..a.end.saturating_add_signed(most);
        budget = budget.checked_sub(1 + holes.steps(others.clone()))?;
        let (a_start, a_end, mut first) = (a.start as isize, a.end as isize, 0);
        holes.try_each_block(others, |b| {
            let (b_start, b_end) = (b.start as isize, b.end as isize);
            first += diagonals[first..].partition_point(|&(shift, _)| shift <= b_start - a_end);
            let meeting =
                diagonals[first..].iter().take_while(|&&(shift, _)| shift < b_end - a_start);
            for (&(shift, number), both) in meeting.zip(&mut both[first..]) {
                let (i, _, len) = spans[number];
                let from = a_start.max(b_start - shift).max(i as isize);
                *both += (a_end.min(b_end - shift).min((i + len) as isize) - from).max(0) as usize;
                budget = budget.checked_sub(1)?;
            }
            Some(())
        })
    })?;
    Some(both)
}

#[test]
fn pairs_of_blocks_give_the_counts_of_each_span() {
    use crate::seeding::mix;
    // The first density keeps the holes as a list of blocks, and the second as a bitmap.
    for one_in in [300, 20] {
        let is_hole = |at: u64| (mix(mix(1, at / 3), 0) >> 32).is_multiple_of(one_in);
        let word = (0..100_000).map(|at| (!is_hole(at)).then_some(1)).collect();
        let holes = Holes::new(&word).unwrap();
        let spans = Vec::from_iter((0..600).map(|at| (300 + at % 7, at, 99_000 - 5 * at)));
        let mut diagonals = Vec::from_iter(
            spans.iter().zip(0..).map(|(&(i, j, _), number)| (j as isize - i as isize, number)),
        );
        diagonals.sort_unstable();
        let both = both_holes(&holes, &spans, &diagonals, usize::MAX).unwrap();
        let count = |&(i, j, len): &Span, wanted: bool| {
            (0..len).filter(|at| [i, j].map(|side| word.is_hole(side + at)) == [wanted; 2]).count()
        };
        for place in (0..spans.len()).step_by(37) {
            assert_eq!(both[place], count(&spans[diagonals[place].1], true), "{one_in} {place}");
        }
        let alone = Vec::from_iter(spans.iter().map(|&(i, j, len)| holes.letter_pairs(i, j, len)));
        assert_eq!(alone[5], count(&spans[5], false));
        assert_eq!(letter_pairs(&holes, &spans), alone);
    }
}
