//! The algorithms, by every method and over every backend, against the definitions that their own
//! tests use.

#[path = "../../crates/lccp-algorithms/tests/definitions/reference.rs"]
mod reference;

use arbitrary::Arbitrary;
use lccp::{
    Budget, BuildOptions, IndexBuilder, Symbol,
    algorithms::{Engine, Letters, Method, occurrences},
    naive::WalkBuilder,
};
use lccp_check::Case;

use crate::{
    pairs::Pairs,
    pick,
    registry::{self, BACKENDS},
    replay::on_finding_print,
};

/// The definitions take quadratic time. This is past the lengths at which the methods part ways.
const LONGEST: usize = 1500;

/// One input of the `algorithms` target.
#[derive(Arbitrary, Debug)]
pub struct Input<'a> {
    backend: [u8; 2],
    method: u8,
    is_lazy: bool,
    task: Task,
    word: &'a [u8],
}

#[derive(Arbitrary, Debug)]
enum Task {
    /// The prefix table, periods and borders.
    Overlaps,
    /// The start of the word in the rest of it.
    Occurrences {
        len: u16,
        mismatches: u8,
    },
    Search(Search),
    Pairs(Pairs),
}

impl Input<'_> {
    /// Panics on a finding.
    pub fn check(&self) {
        let case = Case::from_fuzz_bytes(self.word);
        let symbols = &case.symbols()[..case.symbols().len().min(LONGEST)];
        let (builder, walk) = (registry::pick(&BACKENDS, self.backend), WalkBuilder::default());
        let options = BuildOptions::new().with_lazy(self.is_lazy).with_threads(1);
        let engine = match Method::ALL.get(usize::from(self.method) % (Method::ALL.len() + 1)) {
            Some(&method) => Engine::new(builder, options).with_method(method),
            // With no budget, a convolution goes in pieces.
            None => Engine::new(&walk, options.with_budget(Budget::new(0)))
                .with_method(Method::Convolution),
        };
        match &self.task {
            Task::Overlaps => on_finding_print(against(symbols, 0), || {
                reference::check_overlaps(symbols, &[engine]);
            }),
            &Task::Occurrences { len, mismatches } => on_finding_print(against(symbols, 0), || {
                check_occurrences(symbols, len.into(), mismatches.into(), builder);
            }),
            Task::Search(search) if !symbols.is_empty() => search.check(symbols, engine),
            Task::Search(_) => {}
            Task::Pairs(pairs) => {
                on_finding_print(against(symbols, 0), || pairs.check(symbols, builder, engine))
            }
        }
    }
}

/// The case that asks every suffix against the one at `anchor`, as the algorithms do.
fn against(symbols: &[Symbol], anchor: usize) -> Case {
    Case::new(symbols.into(), (0..=symbols.len()).map(|start| (anchor, start)).collect()).unwrap()
}

fn check_occurrences(word: &[Symbol], len: usize, mismatches: usize, builder: &dyn IndexBuilder) {
    let Some((pattern, text)) = word.split_at_checked(1 + len % word.len().max(1)) else { return };
    let case = reference::Case { mismatches, ..Default::default() };
    let (rows, _) = case.by_definition(&[text], &[pattern.into()]);
    let expected: Vec<_> = rows.iter().map(|row| (row.1, row.4)).collect();
    let index =
        builder.build(&word.iter().copied().collect(), &BuildOptions::new().with_threads(1));
    let found =
        occurrences(&*index.unwrap(), 0..pattern.len(), pattern.len()..word.len(), mismatches);
    assert_eq!(found, expected, "{} {case:?}, {} symbols", builder.name(), pattern.len());
}

#[derive(Arbitrary, Debug)]
struct Search {
    letters: u8,
    mismatches: u8,
    both_strands: bool,
    max_holes: Option<u8>,
    min_letters: Option<u8>,
    skip_in_holes: bool,
    record_ends: [Option<u16>; 3],
    patterns: [Piece; 2],
    /// The largest values add a crowd of short patterns, which are found by hashing.
    crowd: u8,
}

impl Search {
    fn check(&self, symbols: &[Symbol], engine: Engine) {
        use Letters::{AminoAcids, LiteralNucleotides, Nucleotides, Plain};
        let letters = pick(&[Plain, Nucleotides, LiteralNucleotides, AminoAcids], self.letters);
        let options = reference::Case {
            letters,
            mismatches: pick(&[0, 0, 0, 1, 1, 2, 3, 9, 254, 255, 256, usize::MAX], self.mismatches),
            both_strands: self.both_strands && ![Plain, AminoAcids].contains(&letters),
            max_holes: self.max_holes.map(usize::from),
            min_letters: self.min_letters.map_or(0, |least| usize::from(least % 24)),
            skip_in_holes: self.skip_in_holes,
        };
        let spell = |letter: u32| match letters {
            Plain => letter,
            AminoAcids => pick(b"DNBEQZILJA*", letter as u8).into(),
            _ => pick(b"ACGTURYSWKMBDHVN-X", letter as u8).into(),
        };
        let text: Vec<Symbol> = symbols.iter().map(|symbol| symbol.map(spell)).collect();
        let cuts = self.record_ends.iter().flatten().map(|&end| usize::from(end) % text.len());
        let mut ends: Vec<usize> = cuts.chain([text.len()]).collect();
        ends.sort_unstable();

        let first = self.patterns[0];
        let crowd = (0..16 * u16::from(self.crowd.saturating_sub(248))).map(|number| Piece {
            start: first.start.wrapping_add(7 * number),
            len: first.len % 48,
            ..first
        });
        let is_allowed = |&letter: &u32| {
            [Plain, AminoAcids].contains(&letters) || reference::code(letter).is_some()
        };
        let pattern = |piece: Piece| piece.of(&text).iter().map(|s| s.filter(is_allowed)).collect();
        let patterns: Vec<Vec<Symbol>> =
            self.patterns.into_iter().chain(crowd).map(pattern).collect();
        on_finding_print(against(&[&text[..], &patterns[0]].concat(), text.len()), || {
            options.check(&text, &ends, &patterns, &[engine]);
        });
    }
}

/// A piece of the text, with one symbol taken from elsewhere in it.
#[derive(Arbitrary, Clone, Copy, Debug)]
struct Piece {
    start: u16,
    len: u16,
    changed: u16,
    donor: u16,
}

impl Piece {
    fn of(self, text: &[Symbol]) -> Vec<Symbol> {
        let rest = &text[usize::from(self.start) % text.len()..];
        let len = 1 + usize::from(self.len) % rest.len();
        let mut pattern = rest[..len].to_vec();
        pattern[usize::from(self.changed) % len] = text[usize::from(self.donor) % text.len()];
        pattern
    }
}
