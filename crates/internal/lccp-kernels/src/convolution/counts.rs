//! How many mismatches a pattern has at each start.

use lccp_core::{Cell, Error, memory};

use super::{
    Convolver,
    correlate::{Layout, Side, start_count},
};

/// The channels that share a pass over the text. Memory grows with this, not with the alphabet.
const GROUP: usize = 4;

impl Convolver<'_> {
    /// For each start at which `pattern` fits in `text`, the number of offsets at which both have a
    /// letter and the letters differ.
    ///
    /// A frequent letter takes one convolution, and the pairs of a rare one are counted one by one:
    /// O(*n* min(σ log *m*, √(*m* log *m*))) time for a text of *n* cells, and a pattern of *m* cells
    /// with σ different letters. Memory beside the result is O(*m*).
    ///
    /// ```
    /// assert_eq!(lccp_kernels::convolution::Convolver::default().mismatch_counts(&[1u8, 2, 3, 0], &[1, 3, 2])?, [2, 1]);
    /// # Ok::<(), lccp_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If memory runs out, or the pattern has 2³² cells or more.
    pub fn mismatch_counts<C: Cell>(self, text: &[C], pattern: &[C]) -> Result<Vec<u32>, Error> {
        let mut counts = memory::zeroed(start_count(text.len(), pattern.len()))?;
        if counts.is_empty() || pattern.is_empty() {
            return Ok(counts);
        }
        let layout = Layout::new(text.len(), pattern.len())?;
        let mut by_letter: Vec<(C, u32)> = memory::with_capacity(pattern.len())?;
        by_letter.extend(pattern.iter().copied().zip(0..u32::MAX).filter(|pair| pair.0 != C::HOLE));
        by_letter.sort_unstable();
        // A rare letter costs a step for each of its offsets, at each position of the text that has it.
        // All rare letters together then cost at most what the frequent ones can.
        let most_rare =
            (layout.cost() / text.len() as u64 * by_letter.len() as u64).isqrt() as usize;
        let runs = || by_letter.chunk_by(|a, b| a.0 == b.0);
        let frequent: Vec<C> =
            runs().filter(|run| run.len() > most_rare).map(|run| run[0].0).collect();
        let is_rare = |cell: C| cell != C::HOLE && frequent.binary_search(&cell).is_err();

        // `None` stands for all rare letters. It counts their equal pairs too, which are taken off below.
        let any_rare = runs().count() > frequent.len();
        let classes: Vec<_> =
            frequent.iter().copied().map(Some).chain(any_rare.then_some(None)).collect();
        self.add_counts(&layout, text, pattern, &classes, &mut counts, |class, side, cell| {
            match side {
                Side::Text => (cell != C::HOLE) & (Some(cell) != class),
                Side::Pattern => class.map_or_else(|| is_rare(cell), |letter| cell == letter),
            }
        })?;
        by_letter.retain(|&(letter, _)| is_rare(letter));
        for (position, &cell) in text.iter().enumerate() {
            if position % 1024 == 0 {
                self.check_interrupt()?;
            }
            let from = by_letter.partition_point(|&(letter, _)| letter < cell);
            for &(_, offset) in by_letter[from..].iter().take_while(|&&(letter, _)| letter == cell)
            {
                if let Some(count) = counts.get_mut(position.wrapping_sub(offset as usize)) {
                    *count -= 1;
                }
            }
        }
        Ok(counts)
    }

    /// As [`mismatch_counts`](Self::mismatch_counts), where a letter is a set of bits and two letters match if their sets meet.
    ///
    /// Each different letter of the pattern takes one convolution.
    ///
    /// ```
    /// assert_eq!(lccp_kernels::convolution::Convolver::default().disjoint_counts(&[0b01, 0b11, 0b10, 0], &[0b01, 0b01])?, [0, 1, 1]);
    /// # Ok::<(), lccp_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If memory runs out, or the pattern has 2³² cells or more.
    pub fn disjoint_counts(self, text: &[u8], pattern: &[u8]) -> Result<Vec<u32>, Error> {
        let mut counts = memory::zeroed(start_count(text.len(), pattern.len()))?;
        if counts.is_empty() || pattern.is_empty() {
            return Ok(counts);
        }
        let layout = Layout::new(text.len(), pattern.len())?;
        let mut occurs = [false; 256];
        pattern.iter().for_each(|&set| occurs[usize::from(set)] = true);
        let sets: Vec<u8> = (1..=u8::MAX).filter(|&set| occurs[usize::from(set)]).collect();
        self.add_counts(
            &layout,
            text,
            pattern,
            &sets,
            &mut counts,
            |set, side, cell| match side {
                Side::Text => (cell != 0) & (cell & set == 0),
                Side::Pattern => cell == set,
            },
        )?;
        Ok(counts)
    }

    /// Adds, for each class, the number of offsets at which both cells pass `is_counted`.
    fn add_counts<C: Cell, K: Copy>(
        self,
        layout: &Layout,
        text: &[C],
        pattern: &[C],
        classes: &[K],
        counts: &mut [u32],
        is_counted: impl Fn(K, Side, C) -> bool,
    ) -> Result<(), Error> {
        debug_assert!(layout.is_exact(GROUP as f64));
        classes.chunks(GROUP).try_for_each(|group| {
            let encode = |channel: usize, side, cells: &[C], values: &mut [f64]| {
                let class = group[channel];
                for (value, &cell) in values.iter_mut().zip(cells) {
                    *value = f64::from(is_counted(class, side, cell));
                }
            };
            layout.correlate(self, text, pattern, group.len(), encode, |start, sums| {
                for (count, &sum) in counts[start..].iter_mut().zip(sums) {
                    *count += (sum + 0.5) as u32;
                }
            })
        })
    }
}
