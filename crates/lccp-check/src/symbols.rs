//! Facts about words of raw symbols.

use std::{fmt, ops::Range};

use lccp_core::{Symbol, text::Count};

/// Letters that programs take for a terminator, a separator, a hole or infinity.
pub(crate) const SENTINELS: [u32; 32] = [
    0,
    1,
    b'\n' as u32,
    b' ' as u32,
    b'#' as u32,
    b'$' as u32,
    b'*' as u32,
    b'-' as u32,
    b'.' as u32,
    b'?' as u32,
    b'N' as u32,
    b'X' as u32,
    0x7f,
    0x80,
    0xfe,
    0xff,
    0x100,
    0x7fff,
    0xd800,
    0xffff,
    0x1_0000,
    0x11_0000,
    '◇' as u32,
    '⋄' as u32,
    1_000_000_000,
    1_000_000_007,
    0x3f3f_3f3f,
    1 << 30,
    0x7fff_ffff,
    0x8000_0000,
    u32::MAX - 1,
    u32::MAX,
];

/// The different letters, in increasing order.
pub(crate) fn alphabet(symbols: &[Symbol]) -> Vec<u32> {
    let mut letters = Vec::from_iter(symbols.iter().flatten().copied());
    letters.sort_unstable();
    letters.dedup();
    letters
}

/// The maximal blocks of holes.
pub(crate) fn blocks(symbols: &[Symbol]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    symbols.chunk_by(|a, b| a.is_none() == b.is_none()).filter_map(move |run| {
        end += run.len();
        run[0].is_none().then_some(end - run.len()..end)
    })
}

/// The counts that decide what a case costs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Size {
    pub len: usize,
    pub holes: usize,
    pub blocks: usize,
    pub longest_block: usize,
    pub queries: usize,
    /// About the steps of a program that follows the definition.
    pub work: usize,
}

impl Size {
    /// The counts of a word with no queries.
    pub fn of(symbols: &[Symbol]) -> Self {
        let mut size = Self { len: symbols.len(), ..Self::default() };
        for block in blocks(symbols) {
            size.holes += block.len();
            size.blocks += 1;
            size.longest_block = size.longest_block.max(block.len());
        }
        size
    }

    /// Whether even a naive program in a slow language answers within a second or so. Running
    /// out of time or memory on such a case is a fault.
    pub fn is_small(&self) -> bool {
        self.len <= 640 && self.queries <= 5000 && self.work <= 500_000
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [n, h, blocks] = [self.len, self.holes, self.blocks].map(Count);
        write!(f, "n = {n}, h = {h}, μ = {blocks}")
    }
}
