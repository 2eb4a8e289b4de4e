//! The definitions, and checks that panic where an engine departs from them.

use lccp_algorithms::{
    Engine, Letters, SearchOptions, Searcher, Strand, Text, borders, prefix_table, strong_periods,
    weak_periods,
};
use lccp_core::{PartialWord, Symbol};
use lccp_naive::Walk;

fn compatible(a: Symbol, b: Symbol) -> bool {
    a == b || a.is_none() || b.is_none()
}

/// The prefix table, the weak and the strong periods, and the borders.
fn by_definition(word: &[Symbol]) -> [Vec<usize>; 4] {
    let n = word.len();
    let agree = |a: &[Symbol], b: &[Symbol]| {
        a.iter().zip(b).take_while(|&(&a, &b)| compatible(a, b)).count()
    };
    let has_one_letter = |class: usize, period| {
        let mut letters = word[class..].iter().step_by(period).flatten();
        letters.next().is_none_or(|first| letters.all(|letter| letter == first))
    };
    [
        (0..n).map(|start| agree(word, &word[start..])).collect(),
        (1..=n).filter(|&p| (p..n).all(|i| compatible(word[i - p], word[i]))).collect(),
        (1..=n).filter(|&p| (0..p).all(|class| has_one_letter(class, p))).collect(),
        (1..n).filter(|&len| agree(&word[..len], &word[n - len..]) == len).collect(),
    ]
}

/// Compares the prefix table, the periods and the borders with their definitions.
pub fn check_overlaps(symbols: &[Symbol], engines: &[Engine]) {
    let expected = by_definition(symbols);
    let word: PartialWord = symbols.iter().copied().collect();
    let index = Walk::new(&word);
    let plain = [prefix_table, weak_periods, strong_periods, borders].map(|ask| ask(&index));
    assert!(plain == expected, "{word:?}");
    for engine in engines {
        let asks =
            [Engine::prefix_table, Engine::weak_periods, Engine::strong_periods, Engine::borders];
        assert!(asks.map(|ask| ask(engine, &word).unwrap()) == expected, "{word:?} {engine:?}");
    }
}

const CODES: &[u8] = b"ACGTURYSWKMBDHVN-";
const COMPLEMENTS: &[u8] = b"TGCAAYRSWMKVHDBN-";
const BASES: [&str; 17] = [
    "A", "C", "G", "T", "T", "AG", "CT", "CG", "AT", "GT", "AC", "CGT", "AGT", "ACT", "ACG",
    "ACGT", "-",
];

/// Stands for the complement of `A` where that is either letter.
const T_OR_U: u32 = u32::MAX;

pub fn code(letter: u32) -> Option<usize> {
    CODES.iter().position(|&code| u32::from(code) == letter)
}

/// Record, start, pattern, strand, mismatches and holes.
pub type Row = (usize, usize, usize, Strand, usize, usize);

/// The options of a search.
#[derive(Debug, Default)]
pub struct Case {
    pub letters: Letters,
    pub mismatches: usize,
    pub both_strands: bool,
    pub max_holes: Option<usize>,
    pub min_letters: usize,
    pub skip_in_holes: bool,
    /// Whether the last three options are left at their defaults, and the text is a sequence.
    pub needs_evidence: bool,
}

impl Case {
    fn matches(&self, a: Symbol, b: Symbol) -> bool {
        let bases = |symbol: Symbol| symbol.and_then(code).map_or("", |code| BASES[code]);
        let is_pair = |pair: &&[u8; 2]| {
            let [x, y] = pair.map(|letter| Some(letter.into()));
            (a, b) == (x, y) || (a, b) == (y, x)
        };
        compatible(a, b)
            || b == Some(T_OR_U) && [Some(b'T'.into()), Some(b'U'.into())].contains(&a)
            || self.letters == Letters::AminoAcids
                && [b"BD", b"BN", b"ZE", b"ZQ", b"JI", b"JL"].iter().any(is_pair)
            || self.letters == Letters::Nucleotides
                && bases(a).chars().any(|base| bases(b).contains(base))
    }

    pub fn by_definition(
        &self,
        records: &[&[Symbol]],
        patterns: &[Vec<Symbol>],
    ) -> (Vec<Row>, u64) {
        let (mut rows, mut left_out) = (Vec::new(), 0);
        for (number, forward) in patterns.iter().enumerate() {
            let mut strands = vec![(Strand::Forward, forward.clone())];
            if self.both_strands {
                let has = |base: u8| forward.contains(&Some(base.into()));
                let complement = |letter| match COMPLEMENTS[code(letter).unwrap()] {
                    b'T' if self.letters == Letters::LiteralNucleotides
                        && has(b'U') == has(b'T') =>
                    {
                        T_OR_U
                    }
                    b'T' if has(b'U') => b'U'.into(),
                    other => other.into(),
                };
                strands.push((
                    Strand::Reverse,
                    forward.iter().rev().map(|s| s.map(complement)).collect(),
                ));
            }
            for (strand, pattern) in strands {
                for (record, text) in records.iter().enumerate() {
                    for (start, window) in text.windows(pattern.len()).enumerate() {
                        let wrong =
                            window.iter().zip(&pattern).filter(|&(&a, &b)| !self.matches(a, b));
                        let mismatches = wrong.take(self.mismatches.saturating_add(1)).count();
                        if mismatches > self.mismatches {
                            continue;
                        }
                        let holes = window.iter().filter(|symbol| symbol.is_none()).count();
                        let pairs =
                            window.iter().zip(&pattern).filter(|(a, b)| a.and(**b).is_some());
                        if (self.skip_in_holes || self.needs_evidence) && holes == pattern.len() {
                            left_out += 1;
                        } else if self.needs_evidence {
                            let evidence = (pairs.count() - mismatches) as i64 - mismatches as i64;
                            if holes == 0 || 2 * evidence >= pattern.iter().flatten().count() as i64
                            {
                                rows.push((record, start, number, strand, mismatches, holes));
                            } else {
                                left_out += 1;
                            }
                        } else if self.max_holes.is_none_or(|most| holes <= most)
                            && (self.min_letters == 0
                                || pairs.count() - mismatches >= self.min_letters)
                        {
                            rows.push((record, start, number, strand, mismatches, holes));
                        }
                    }
                }
            }
        }
        rows.sort();
        (rows, left_out)
    }

    /// Compares a search of the records that end at `ends` with its definition, and returns the
    /// number of hits. No pattern is empty; in nucleotides, all their letters have a [`code`].
    pub fn check(
        &self,
        text: &[Symbol],
        ends: &[usize],
        patterns: &[Vec<Symbol>],
        engines: &[Engine],
    ) -> usize {
        let starts = [0].iter().chain(ends);
        let records: Vec<_> = starts.zip(ends).map(|(&start, &end)| &text[start..end]).collect();
        let expected = self.by_definition(&records, patterns);

        let options = (SearchOptions::new().with_letters(self.letters))
            .with_mismatches(self.mismatches)
            .with_both_strands(self.both_strands);
        let options = match self.needs_evidence {
            true => options,
            false => (options.with_max_holes(self.max_holes.unwrap_or(usize::MAX)))
                .with_min_letters(self.min_letters)
                .with_skip_in_holes(self.skip_in_holes),
        };
        let words: Vec<PartialWord> =
            patterns.iter().map(|p| p.iter().copied().collect()).collect();
        let searcher = Searcher::new(&words, &options).unwrap();
        let mut word: PartialWord = text.iter().copied().collect();
        if text.len() % 2 == 1 || self.mismatches == 1 {
            word = word.packed_within(usize::MAX).unwrap();
        }
        for engine in engines {
            let found =
                searcher.over(Text::new(&word).with_record_ends(ends), engine).all().unwrap();
            let rows = found.hits().iter().map(|hit| {
                assert_eq!(hit.range().len(), patterns[hit.pattern()].len());
                (
                    hit.record(),
                    hit.range().start,
                    hit.pattern(),
                    hit.strand(),
                    hit.mismatches(),
                    hit.holes(),
                )
            });
            let got = (rows.collect(), found.left_out());
            assert!(got == expected, "{self:?} {engine:?} {word:?} {ends:?} {:?}", words[0]);
        }
        expected.0.len()
    }
}
