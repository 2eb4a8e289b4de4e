//! The definition that everything is judged by. It reads raw symbols, and shares no code with any
//! backend.

use lccp_core::Symbol;

/// When two symbols match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// They are equal, or either is a hole.
    Compatible,
    /// They are equal: the hole is one more letter.
    Equal,
}

impl Relation {
    /// The relation of the problem `lccp` or `lcp`.
    pub fn of(problem: &str) -> Option<Self> {
        [Self::Compatible, Self::Equal].into_iter().find(|own| own.query() == problem)
    }

    /// The name of the query.
    pub fn query(self) -> &'static str {
        match self {
            Self::Compatible => "lccp",
            Self::Equal => "lcp",
        }
    }

    #[inline]
    pub fn holds(self, a: Symbol, b: Symbol) -> bool {
        a == b || (self == Self::Compatible && (a.is_none() || b.is_none()))
    }

    /// How many symbols match from `i` and `j` on, up to `limit`.
    pub fn answer(self, symbols: &[Symbol], (i, j): (usize, usize), limit: usize) -> usize {
        let pairs = symbols[i..].iter().zip(&symbols[j..]).take(limit);
        pairs.take_while(|&(&a, &b)| self.holds(a, b)).count()
    }
}
