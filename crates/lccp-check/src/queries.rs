//! Seeded families of queries.

use lccp_core::Symbol;

use crate::{definition::Relation, random::Random, symbols::blocks};

pub(crate) type Pair = (usize, usize);

/// A kind of query. This type is unrelated to `lccp::Queries`, which answers queries.
///
/// ```
/// use lccp_check::{Family, Queries, Recipe};
///
/// let symbols = Recipe::new(Family::Fibonacci, 100).symbols()?;
/// let pairs = Queries::Diagonal.draw(&symbols, 5, 0);
/// assert!(pairs.len() == 5 && pairs.iter().all(|(i, j)| i == j));
/// # Ok::<(), lccp_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Queries {
    /// Every pair, row by row.
    All,
    /// Uniform pairs.
    Uniform,
    /// Pairs whose suffixes start alike, and so tend to have long answers.
    Long,
    /// Pairs that start or arrive around the edges of blocks and the ends of the word.
    Edges,
    /// Positions and distances around powers of two.
    Powers,
    /// Pairs with `i = j`.
    Diagonal,
    /// Uniform pairs, each followed by its mirror image.
    BothOrders,
}

impl Queries {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::All,
        Self::Uniform,
        Self::Long,
        Self::Edges,
        Self::Powers,
        Self::Diagonal,
        Self::BothOrders,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        ["all", "uniform", "long", "edges", "powers", "diagonal", "both-orders"][self as usize]
    }

    /// `count` pairs of positions below the length of the word; fewer only if the word is empty,
    /// or [`All`](Self::All) runs out.
    pub fn draw(self, symbols: &[Symbol], count: usize, seed: u64) -> Vec<(usize, usize)> {
        let (len, random) = (symbols.len(), &mut Random::new(seed, 3));
        let uniform = |random: &mut Random| (random.below(len), random.below(len));
        let draws = 0..count;
        match self {
            _ if len == 0 => Vec::new(),
            Self::All => all_pairs(len).take(count).collect(),
            Self::Uniform => draws.map(|_| uniform(random)).collect(),
            Self::Long => long(symbols, count, random),
            Self::Edges => edges(symbols, count, random),
            Self::Powers => draws.map(|_| around_a_power(len, random)).collect(),
            Self::Diagonal => draws.map(|_| len - random.scale(1, len)).map(|i| (i, i)).collect(),
            Self::BothOrders => {
                let pairs = draws.map(|_| uniform(random));
                pairs.flat_map(|(i, j)| [(i, j), (j, i)]).take(count).collect()
            }
        }
    }
}

lccp_core::by_name!(Queries, "kind of query", Self::ALL);

/// All pairs of positions below `end`.
pub(crate) fn all_pairs(end: usize) -> impl Iterator<Item = Pair> {
    (0..end).flat_map(move |i| (0..end).map(move |j| (i, j)))
}

/// The likest neighbours in a sorted sample of the suffixes, each moved left along its match.
fn long(symbols: &[Symbol], count: usize, random: &mut Random) -> Vec<Pair> {
    const DEPTH: usize = 32;
    let len = symbols.len();
    let prefix = |start: usize| &symbols[start..len.min(start + DEPTH)];
    let samples = count.saturating_mul(8).clamp(2, len.max(2));
    let mut sample: Vec<usize> = (0..samples).map(|_| random.below(len)).collect();
    sample.sort_by(|&a, &b| prefix(a).cmp(prefix(b)).then(a.cmp(&b)));
    let mut pairs: Vec<Pair> = sample.windows(2).map(|pair| (pair[0], pair[1])).collect();
    random.shuffle(&mut pairs);
    pairs.sort_by_cached_key(|&(i, j)| {
        if i == j { DEPTH + 1 } else { DEPTH - Relation::Equal.answer(symbols, (i, j), DEPTH) }
    });
    pairs.truncate(pairs.len().div_ceil(4));
    let moved_left = |&(i, j): &Pair| {
        let before = symbols[..i].iter().rev().zip(symbols[..j].iter().rev());
        let near = before.take(random.scale(0, 4096));
        let steps = near.take_while(|&(&a, &b)| Relation::Compatible.holds(a, b)).count();
        if random.below(2) == 0 { (i - steps, j - steps) } else { (j - steps, i - steps) }
    };
    pairs.iter().cycle().take(count).map(moved_left).collect()
}

fn edges(symbols: &[Symbol], count: usize, random: &mut Random) -> Vec<Pair> {
    let len = symbols.len();
    let edges: Vec<usize> = blocks(symbols).flat_map(|block| [block.start, block.end]).collect();
    let near_an_edge = |random: &mut Random| {
        let edge = match random.below(8) {
            0 => 0,
            1 => len,
            _ if edges.is_empty() => len,
            // The last blocks have the greatest numbers, which are the first to overflow.
            2..4 => edges[edges.len() - random.scale(1, edges.len())],
            _ => random.pick(&edges),
        };
        (edge + random.below(4)).saturating_sub(2).min(len - 1)
    };
    let pair = |_| {
        let i = near_an_edge(random);
        let j = match random.below(3) {
            0 => near_an_edge(random),
            1 => (i + random.scale(1, 12)) % len,
            _ => random.below(len),
        };
        let back = random.scale(0, i.min(j).min(130)) * random.below(2);
        if random.below(2) == 0 { (i - back, j - back) } else { (j - back, i - back) }
    };
    (0..count).map(pair).collect()
}

fn around_a_power(len: usize, random: &mut Random) -> Pair {
    // The greatest power that fits is the one this word is most likely here to pass.
    let top = len.ilog2() as usize;
    let power = 1 << if random.below(2) == 0 { top } else { random.below(top + 1) };
    let near = (power + random.below(4)).saturating_sub(2).min(len - 1);
    let (i, j) = match random.below(4) {
        0 => (near, random.scale(0, len - 1)),
        1 => (len - 1 - near, random.scale(0, len - 1 - near)),
        2 => (power * random.below(len / power), power * random.below(len / power)),
        _ => {
            let i = random.scale(0, len - 1 - near);
            (i, i + near)
        }
    };
    if random.below(2) == 0 { (i, j) } else { (j, i) }
}

/// Those of `pairs` that the definition answers in `work` steps together, short answers aside.
pub(crate) fn affordable(symbols: &[Symbol], mut pairs: Vec<Pair>, mut work: usize) -> Vec<Pair> {
    const SHORT: usize = 32;
    pairs.retain(|&pair| {
        let limit = work.max(SHORT) + 1;
        let answer = Relation::Compatible.answer(symbols, pair, limit);
        work -= if answer > SHORT { answer.min(work) } else { 0 };
        answer < limit
    });
    pairs
}

/// The judge's own choice: about `count` pairs of each family, in a seeded order, with echoes that
/// trip a faulty cache. Each family may cost the definition `work` steps, short answers aside.
pub(crate) fn mixed(
    symbols: &[Symbol],
    count: usize,
    work: usize,
    random: &mut Random,
) -> Vec<Pair> {
    let affordable = |pairs| affordable(symbols, pairs, work);
    let len = symbols.len();
    let mut pairs = vec![(len, len), (0, len), (len, len / 2)];
    for family in [Queries::Long, Queries::Edges, Queries::Powers, Queries::Uniform] {
        pairs.extend(affordable(family.draw(symbols, count, random.bits())));
    }
    pairs.extend(affordable(Queries::Diagonal.draw(symbols, count / 8 + 1, random.bits())));
    random.shuffle(&mut pairs);
    let mut echoes = Vec::new();
    for &(i, j) in &pairs[..pairs.len() / 16 + 1] {
        echoes.extend([(i, j), (i, j), (j, i), (i + 1, j + 1), (i, j + 1), (i, j), (i ^ 256, j)]);
        echoes.extend([(i ^ 65536, j), (i, j ^ 65536)]);
    }
    echoes.retain(|&(i, j)| i.max(j) <= len);
    pairs.extend(affordable(echoes));
    pairs
}
