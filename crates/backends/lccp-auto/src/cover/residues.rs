//! Which positions are sampled: a perfect difference cover.

/// A set of q + 1 residues modulo the period q² + q + 1, for a prime q, whose differences give every
/// residue. So any two positions, moved together by less than a period, are both sampled.
///
/// Samples are numbered from the left. The one a period after sample `s` is `s + per_period()`.
#[derive(Debug)]
pub(crate) struct Cover {
    period: usize,
    /// ⌈2⁶⁴ / period⌉, to divide by multiplying. Exact below 2⁴⁸.
    reciprocal: u64,
    residues: Vec<u16>,
    /// For each difference, the indexes of two residues that are so far apart, and the first one.
    witnesses: Vec<(u8, u8, u16)>,
}

/// The two samples that lie `back` positions before the two sides of a query.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    /// `None` if they would lie before the start of the word.
    pub(crate) samples: Option<(u32, u32)>,
    pub(crate) back: usize,
}

pub(crate) const fn period_of(order: usize) -> usize {
    order * order + order + 1
}

impl Cover {
    /// Singer's construction: the zeros of a linear recurrence of degree 3 modulo q, if its
    /// polynomial is primitive. Recurrences are tried until the zeros do cover every difference.
    pub(crate) fn new(order: usize) -> Self {
        let period = period_of(order);
        let cover = |code: usize| {
            let factors = [code % order, code / order % order, code / order / order];
            let mut state = [0, 0, 1];
            let zeros = (0..period as u16).filter(|_| {
                let next = (0..3).map(|at| factors[at] * state[at]).sum::<usize>() % order;
                let is_zero = state[0] == 0;
                state = [state[1], state[2], next];
                is_zero
            });
            Self::from_residues(period, zeros.take(order + 1).collect())
        };
        // A linear term is needed, and codes below `order` have none.
        (order..order.pow(3)).find_map(cover).expect("every prime field has a primitive cubic")
    }

    fn from_residues(period: usize, residues: Vec<u16>) -> Option<Self> {
        let mut witnesses = vec![None; period];
        for (&low, a) in residues.iter().zip(0..=u8::MAX) {
            for (&high, b) in residues.iter().zip(0..=u8::MAX) {
                witnesses[(usize::from(high) + period - usize::from(low)) % period] =
                    Some((a, b, low));
            }
        }
        let mut witnesses: Vec<_> = witnesses.into_iter().collect::<Option<_>>()?;
        witnesses.shrink_to_fit();
        Some(Self { period, reciprocal: u64::MAX / period as u64 + 1, residues, witnesses })
    }

    #[inline(always)]
    pub(crate) fn period(&self) -> usize {
        self.period
    }

    #[inline(always)]
    pub(crate) fn per_period(&self) -> usize {
        self.residues.len()
    }

    /// The number of samples in `0..=len`.
    pub(crate) fn count(&self, len: usize) -> usize {
        let partial =
            self.residues.partition_point(|&residue| usize::from(residue) <= len % self.period);
        len / self.period * self.per_period() + partial
    }

    #[inline(always)]
    pub(crate) fn position(&self, sample: u32) -> usize {
        let per_period = self.per_period() as u32;
        (sample / per_period) as usize * self.period
            + usize::from(self.residues[(sample % per_period) as usize])
    }

    /// The quotient and the remainder by the period.
    #[inline(always)]
    fn divide(&self, position: usize) -> (usize, usize) {
        let quotient = ((position as u128 * u128::from(self.reciprocal)) >> 64) as usize;
        (quotient, position - quotient * self.period)
    }

    #[inline(always)]
    pub(crate) fn place(&self, i: usize, j: usize) -> Place {
        let minus = |a: usize, b: usize| a.wrapping_sub(b).min((a + self.period).wrapping_sub(b));
        let ((row_i, rest_i), (row_j, rest_j)) = (self.divide(i), self.divide(j));
        let (a, b, residue) = self.witnesses[minus(rest_j, rest_i)];
        let back = minus(rest_i, residue.into());
        let sample = |row: usize, rest: usize, index: u8| {
            ((row - usize::from(rest < back)) * self.per_period() + usize::from(index)) as u32
        };
        let samples =
            (back <= i.min(j)).then(|| (sample(row_i, rest_i, a), sample(row_j, rest_j, b)));
        Place { samples, back }
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        size_of_val(&self.residues[..]) + size_of_val(&self.witnesses[..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Sampling;

    #[test]
    fn every_order_anchors_every_difference_up_to_its_greatest_length() {
        for order in (0..300).filter(|&order| Sampling::new(order).is_ok()) {
            let cover = Cover::new(order);
            let last = Sampling::new(order).unwrap().max_len();
            assert!(u32::try_from(cover.count(last)).is_ok());
            for (i, j) in (0..cover.period)
                .flat_map(|d| [(cover.period + 7 * d, cover.period + 8 * d), (last, last - d)])
            {
                let Place { samples: Some((a, b)), back } = cover.place(i, j) else { panic!() };
                assert!(back < cover.period);
                assert_eq!(
                    (cover.position(a), cover.position(b)),
                    (i - back, j - back),
                    "order {order}"
                );
            }
        }
    }
}
