//! The motif of a run, and its other details.

use std::{cmp::Ordering, ops::Range};

use lccp_core::text::printable;
use lccp_core::{Cell, Error, memory, with_cells};
use lccp_io::{Alphabet, Document, Format};

use super::Run;
use crate::{holes::Holes, letters::complement_for};

/// The holes of a run up to this length are counted one by one.
const SHORT: usize = 256;

/// Gives the details of the runs of one word.
///
/// ```
/// use lccp_algorithms::{Engine, Motifs, RunDetails, RunOptions};
/// use lccp_io::{Alphabet, Document};
///
/// let document = Document::from_sequences([("r", "CCTGTGTGNGTGTGTGAA")], Alphabet::Dna, None)?;
/// let builder = lccp_naive::WalkBuilder;
/// let runs = Engine::new(&builder, Default::default()).runs(&document, &RunOptions::new().with_min_length(12))?;
/// let mut details = RunDetails::default();
/// Motifs::new(&document)?.describe(&runs[0], &mut details)?;
/// assert_eq!((details.holes(), details.motif(), details.canonical_motif(), details.copies()), (1, "TG", "AC", 7));
/// # Ok::<(), lccp_core::Error>(())
/// ```
pub struct Motifs<'a> {
    document: &'a Document,
    holes: Holes,
    /// The text of each symbol that a motif on either strand can have, in the order of the symbols. The
    /// place of a symbol in this list is its rank.
    texts: Vec<Box<str>>,
    /// The same, if each text is one byte.
    bytes: Option<Vec<u8>>,
    separator: &'static str,
    /// For each value of a cell, its rank, and for nucleotides that of its complement.
    ranks: Vec<u32>,
    complements: Option<Vec<u32>>,
}

/// The details of one run. One value can serve many runs in turn, which saves its allocations.
#[derive(Clone, Debug, Default)]
pub struct RunDetails {
    holes: usize,
    copies: usize,
    motif: String,
    canonical_motif: String,
    /// The ranks of the motif and of its reverse complement, each twice in a row.
    strands: [Vec<u32>; 2],
}

impl RunDetails {
    /// The number of holes in the run.
    pub fn holes(&self) -> usize {
        self.holes
    }

    /// The first period of the run, with each hole filled from a later copy where there is one.
    ///
    /// Integers have commas between them. Control characters, and bytes that are not ASCII, are escaped.
    pub fn motif(&self) -> &str {
        &self.motif
    }

    /// The least rotation of the motif, and for nucleotides the least over both strands.
    pub fn canonical_motif(&self) -> &str {
        &self.canonical_motif
    }

    /// The number of whole copies of the motif.
    pub fn copies(&self) -> usize {
        self.copies
    }
}

impl<'a> Motifs<'a> {
    /// For the runs of this word.
    pub fn new(document: &'a Document) -> Result<Self, Error> {
        document.word().unpack()?;
        let (rules, letters) = (document.rules(), document.word().letters());
        let (format, is_dna) = (rules.format(), rules.alphabet() == Some(Alphabet::Dna));
        // A hole that is left is shown and ordered as the first symbol that is read as one.
        let hole = match format {
            Format::Ints => None,
            Format::Bytes => rules.hole_bytes().first().map(|&byte| byte.into()),
            _ => rules.holes().first().and_then(|hole| hole.chars().next()).map(u32::from),
        };
        let complement = complement_for(letters.iter().copied());
        let of_cells = |rename: &dyn Fn(u32) -> u32| {
            Vec::from_iter(
                [hole].into_iter().chain(letters.iter().map(|&letter| Some(rename(letter)))),
            )
        };
        let (own, other) = (of_cells(&|letter| letter), is_dna.then(|| of_cells(&complement)));
        let mut all = Vec::from_iter(own.iter().chain(other.iter().flatten()).copied());
        all.sort_unstable();
        all.dedup();
        let ranks = |symbols: Vec<Option<u32>>| {
            symbols
                .iter()
                .map(|symbol| all.partition_point(|other| other < symbol) as u32)
                .collect()
        };
        let text = |symbol: &Option<u32>| match (format, *symbol) {
            (Format::Ints, _) => symbol.map_or(-1, i64::from).to_string(),
            (Format::Bytes, Some(byte)) => (byte as u8).escape_ascii().to_string(),
            _ => printable(&symbol.and_then(char::from_u32).unwrap_or('?').to_string()).into(),
        };
        let texts = Vec::from_iter(all.iter().map(text).map(Box::<str>::from));
        let separator = if format == Format::Ints { "," } else { "" };
        let is_plain = separator.is_empty() && texts.iter().all(|text| text.len() == 1);
        let bytes = is_plain.then(|| texts.concat().into_bytes());
        let (holes, ranks, complements) =
            (Holes::new(document.word())?, ranks(own), other.map(ranks));
        Ok(Self { document, holes, texts, bytes, separator, ranks, complements })
    }

    /// The number of holes in a run.
    #[inline]
    fn holes(&self, run: &Run) -> usize {
        let (word, range) = (self.document.word(), self.range(run));
        match range.len() {
            _ if word.shape().holes() == 0 => 0,
            ..=SHORT => with_cells!(word, cells => count_holes(&cells[range])),
            _ => self.holes.count(range),
        }
    }

    /// Sets `details` to those of a run. It fails only if memory runs out.
    ///
    /// # Panics
    /// It may if the run is not one of this word.
    pub fn describe(&self, run: &Run, details: &mut RunDetails) -> Result<(), Error> {
        let (range, period) = (self.range(run), run.period);
        (details.holes, details.copies) = (self.holes(run), range.len() / period);
        let [forward, reverse] = &mut details.strands;
        for strand in [&mut *forward, reverse] {
            strand.clear();
            memory::reserve(strand, 2 * period)?;
        }
        with_cells!(self.document.word(), cells => first_period(&cells[range], period, forward));
        if let Some(complements) = &self.complements {
            reverse.extend(forward.iter().rev().map(|&cell| complements[cell as usize]));
        }
        forward.iter_mut().for_each(|cell| *cell = self.ranks[*cell as usize]);
        self.write(forward, &mut details.motif);
        let [forward, reverse] = [forward, reverse].map(least_rotation);
        self.write(
            if reverse.is_empty() { forward } else { forward.min(reverse) },
            &mut details.canonical_motif,
        );
        Ok(())
    }

    #[inline]
    fn range(&self, run: &Run) -> Range<usize> {
        let origin = self.document.records().range(run.record).start;
        origin + run.start..origin + run.end
    }

    #[inline]
    fn write(&self, ranks: &[u32], text: &mut String) {
        text.clear();
        match &self.bytes {
            Some(bytes) => {
                text.extend(ranks.iter().map(|&rank| char::from(bytes[rank as usize] & 0x7f)))
            }
            None => {
                text.extend(
                    ranks.iter().flat_map(|&rank| [&self.texts[rank as usize], self.separator]),
                );
                text.truncate(text.len() - self.separator.len());
            }
        }
    }
}

#[inline]
fn count_holes<C: Cell>(cells: &[C]) -> usize {
    cells.iter().filter(|&&cell| cell == C::HOLE).count()
}

/// Adds the first cell of each phase that is no hole, or else the hole.
#[inline]
fn first_period<C: Cell>(run: &[C], period: usize, motif: &mut Vec<u32>) {
    let of_phase = |(phase, &cell): (usize, &C)| match cell == C::HOLE {
        true => run[phase..]
            .iter()
            .step_by(period)
            .map(|&cell| cell.into())
            .find(|&cell| cell != 0)
            .unwrap_or(0),
        false => cell.into(),
    };
    motif.extend(run[..period].iter().enumerate().map(of_phase));
}

/// Doubles `word`, and finds its least rotation in linear time. Each mismatch between two candidates rules
/// out all the starts that the greater one has passed.
#[inline]
fn least_rotation(word: &mut Vec<u32>) -> &[u32] {
    let len = word.len();
    if len < 2 {
        return word;
    }
    word.extend_from_within(..);
    let (mut least, mut other, mut equal) = (0, 1, 0);
    while other < len && equal < len {
        (least, other, equal) = match word[least + equal].cmp(&word[other + equal]) {
            Ordering::Equal => (least, other, equal + 1),
            Ordering::Less => (least, other + equal + 1, 0),
            Ordering::Greater => {
                (other.max(least + equal + 1), other.max(least + equal + 1) + 1, 0)
            }
        };
    }
    &word[least..least + len]
}
