//! Where the samples of a text lie.

/// Where the samples of a text lie. They are numbered from the left.
///
/// Each has a *head*, a prefix of its suffix, and a successor, the sample [`step`](Self::step)
/// later. If one sample's head starts the suffix of another, the two have the same head, and their
/// successors lie equally far on.
pub(crate) trait Layout: Sync {
    fn count(&self) -> usize;
    fn position(&self, sample: u32) -> usize;
    fn step(&self) -> usize;
    /// It passes the end of the text if there is no successor.
    fn head_len(&self, sample: u32) -> usize;

    /// A hash of the start of each head. Suffixes are then in order only among those with the same
    /// hash, which spares the others any comparison. Between two with different hashes, the range
    /// minimum is only a lower bound.
    fn hashes(&self) -> Option<&[u32]> {
        None
    }
}
