//! The lengths that the filling works with.

/// All follow from the distance between samples, so that a small one brings short words to every
/// part of the code.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    /// The cells that one thread fills at a time.
    pub(super) chunk: usize,
    /// How far it looks to each side of them.
    pub(super) margin: usize,
    /// A hole is filled only from a match in which so many letters agree on each side of it. The
    /// ends of a match are often compatible by chance.
    pub(super) evidence: usize,
    /// The greatest distance between seeds. A match that is shorter is not worth a jump.
    pub(super) stride: usize,
}

impl Scale {
    pub(super) fn new(spacing: usize) -> Self {
        let spacing = spacing.clamp(2, 384);
        let chunk = (2 * spacing * spacing).min(1 << 18);
        let evidence = spacing.div_ceil(3).min(16);
        Self { chunk, margin: chunk / 8 + 2 * spacing, evidence, stride: 2 * spacing / 3 }
    }

    /// The chunks that are filled side by side, and so cannot use each other's fills. It does not
    /// depend on the threads, so neither does the result.
    pub(super) fn chunks_at_once(self, len: usize) -> usize {
        (len / self.chunk / 8).clamp(4, 256)
    }

    /// The most cells that a chunk and its margins have.
    pub(super) fn view(self, len: usize) -> usize {
        len.min(self.chunk + 2 * self.margin)
    }
}
