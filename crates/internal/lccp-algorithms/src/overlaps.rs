//! A word against its own suffixes: `lccp(0, start)` for every start.
//!
//! The index is asked first. If it proves expensive, one convolution finds the starts that match to the
//! end, and further ones halve the range in which each other start has its first mismatch.

use std::ops::Range;

use lccp_auto::Scan;
use lccp_core::{Cell, Error, LccpIndex, PartialWord, memory, with_cells};

use crate::{
    Engine, Method,
    collect::collect,
    convolve,
    queries::Periods,
    work::{MAX_BATCH, run_while_cheaper, warm_up},
};

/// For words up to this length neither an index nor a convolution pays off.
const SHORT: usize = 256;

impl Engine<'_> {
    /// The [prefix table](crate::prefix_table).
    ///
    /// With [`Method::Auto`] this takes O(*n*) time without holes, and O(*n* √(*n* log *n*)) at
    /// worst, with any index that counts its steps truly.
    pub fn prefix_table(&self, word: &PartialWord) -> Result<Vec<usize>, Error> {
        let engine = self.unpack(word)?;
        self.check_interrupt()?;
        let mut table = memory::zeroed(word.len())?;
        if self.method == Method::Auto && word.shape().holes() == 0 {
            with_cells!(word, cells => z_algorithm(cells, &mut table));
            return Ok(table);
        }
        let overlaps = Overlaps::new(&engine, word)?;
        let mut settle = |start: usize, answer| table[start] = answer;
        let open = overlaps.settle_full(&mut settle)?;
        if let Some(&first) = open.first() {
            overlaps.narrow(0..word.len() - first, open, &mut settle)?;
        }
        Ok(table)
    }

    /// The [weak periods](crate::weak_periods). With [`Method::Auto`] this takes O(*n* log *n*)
    /// time at worst, as do the strong periods and the borders.
    pub fn weak_periods(&self, word: &PartialWord) -> Result<Vec<usize>, Error> {
        collect(self.periods(word)?.lengths())
    }

    /// The [strong periods](crate::strong_periods).
    pub fn strong_periods(&self, word: &PartialWord) -> Result<Vec<usize>, Error> {
        collect(self.periods(word)?.into_strong(memory::zeroed(word.len())?).lengths())
    }

    /// The [borders](crate::borders).
    pub fn borders(&self, word: &PartialWord) -> Result<Vec<usize>, Error> {
        collect(self.periods(word)?.borders())
    }

    fn periods(&self, word: &PartialWord) -> Result<Periods, Error> {
        let engine = self.unpack(word)?;
        self.check_interrupt()?;
        let mut is_period = memory::zeroed(word.len())?;
        let mut settle = |start: usize, answer| is_period[start] = start + answer == word.len();
        Overlaps::new(&engine, word)?.settle_full(&mut settle)?;
        Ok(Periods(is_period))
    }
}

/// The Z algorithm: the prefix table in linear time. It relies on transitivity, so the word must have no holes.
fn z_algorithm<C: Cell>(cells: &[C], table: &mut [usize]) {
    let mut window = 0..0;
    for start in 1..cells.len() {
        let known = if start < window.end {
            table[start - window.start].min(window.end - start)
        } else {
            0
        };
        let pairs = cells[known..].iter().zip(&cells[start + known..]);
        table[start] = known + pairs.take_while(|(a, b)| a == b).count();
        if start + table[start] > window.end {
            window = start..start + table[start];
        }
    }
    if let Some(first) = table.first_mut() {
        *first = cells.len();
    }
}

struct Overlaps<'a> {
    engine: &'a Engine<'a>,
    word: &'a PartialWord,
    index: Box<dyn LccpIndex>,
}

impl<'a> Overlaps<'a> {
    fn new(engine: &'a Engine, word: &'a PartialWord) -> Result<Self, Error> {
        let index = match engine.method {
            Method::Jump => engine.builder.build(word, &engine.options)?,
            Method::Auto if word.len() > SHORT => engine.builder.build(word, &engine.options)?,
            _ => Box::new(Scan::new(word, &engine.options)?),
        };
        Ok(Self { engine, word, index })
    }

    /// Settles at least the starts that match to the end, and returns those it did not settle.
    fn settle_full(&self, settle: &mut impl FnMut(usize, usize)) -> Result<Vec<usize>, Error> {
        let len = self.word.len();
        if matches!(self.engine.method, Method::Auto | Method::Compare) && len <= SHORT {
            (0..len).for_each(|start| settle(start, self.index.lccp(0, start)));
            return Ok(Vec::new());
        }
        let mut prefix = PeriodicPrefix::new(self.word, self.engine.method);
        let (mut pairs, mut answers) = (Vec::new(), [0; MAX_BATCH]);
        let done = self.ask(len, warm_up(&*self.index), convolve::steps(len, len), |starts| {
            pairs.clear();
            pairs.extend(starts.map(|start| {
                let known = prefix.known(start);
                (known, start + known, usize::MAX)
            }));
            let steps = self.index.lccp_counted_batch(&pairs, &mut answers[..pairs.len()]);
            for (&(known, position, _), &rest) in pairs.iter().zip(&answers) {
                settle(position - known, known + rest);
                prefix.learn(position - known, known + rest);
            }
            steps
        })?;
        if done == len {
            return Ok(Vec::new());
        }
        let matches = self.match_starts(0..len - done, done..len)?;
        (done..len)
            .filter(|start| matches[start - done])
            .for_each(|start| settle(start, len - start));
        collect((done..len).filter(|start| !matches[start - done]))
    }

    /// Settles `starts`, which are in increasing order and have their first mismatch in `offsets`.
    fn narrow(
        &self,
        offsets: Range<usize>,
        starts: Vec<usize>,
        settle: &mut impl FnMut(usize, usize),
    ) -> Result<(), Error> {
        let (Some(&first), Some(&last)) = (starts.first(), starts.last()) else {
            return Ok(());
        };
        let (mut pairs, mut answers) = (Vec::new(), [0; MAX_BATCH]);
        let query = |batch: Range<usize>| {
            pairs.clear();
            pairs.extend(
                starts[batch.clone()]
                    .iter()
                    .map(|start| (offsets.start, start + offsets.start, usize::MAX)),
            );
            let steps = self.index.lccp_counted_batch(&pairs, &mut answers[..pairs.len()]);
            for (&start, &rest) in starts[batch].iter().zip(&answers) {
                settle(start, offsets.start + rest);
            }
            steps
        };
        let middle = offsets.start + offsets.len() / 2;
        let done = if offsets.len() <= self.word.len().isqrt() {
            run_while_cheaper(self.engine, starts.len(), 0.0, f64::INFINITY, query)
        } else {
            // A split only halves the queries' work, so it must be twice as cheap.
            let split = 2.0 * convolve::steps(last - first, offsets.len() / 2);
            self.ask(starts.len(), 0.0, split, query)
        }?;
        let Some(&first) = starts.get(done) else {
            return Ok(());
        };
        let matches = self.match_starts(offsets.start..middle, first..last + 1)?;
        let half = |late| {
            collect(starts[done..].iter().copied().filter(|start| matches[start - first] == late))
        };
        let (early, late) = (half(false)?, half(true)?);
        drop((matches, starts));
        self.narrow(offsets.start..middle, early, settle)?;
        self.narrow(middle..offsets.end, late, settle)
    }

    /// Runs `query` on as many of `0..count` as the method allows, and returns how many.
    fn ask(
        &self,
        count: usize,
        warm_up: f64,
        convolution: f64,
        query: impl FnMut(Range<usize>) -> u64,
    ) -> Result<usize, Error> {
        match self.engine.method {
            Method::Auto => run_while_cheaper(self.engine, count, warm_up, convolution, query),
            Method::Convolution => Ok(0),
            Method::Compare | Method::Jump => {
                run_while_cheaper(self.engine, count, 0.0, f64::INFINITY, query)
            }
        }
    }

    /// For each start, whether it has no mismatch in `offsets`. Past the end, all matches.
    fn match_starts(
        &self,
        offsets: Range<usize>,
        starts: Range<usize>,
    ) -> Result<Vec<bool>, Error> {
        with_cells!(self.word, cells => {
            let mut text = memory::zeroed(starts.len() + offsets.len() - 1)?;
            let source = &cells[starts.start + offsets.start..];
            let shared = source.len().min(text.len());
            text[..shared].copy_from_slice(&source[..shared]);
            convolve::match_starts(&text, &cells[offsets], self.engine)
        })
    }
}

/// A prefix of the word with a strong period. Each multiple of the period matches to its end.
struct PeriodicPrefix<'a> {
    word: &'a PartialWord,
    /// The holes that the word starts with, as a chromosome does. They match at every start.
    leading_holes: usize,
    period: usize,
    len: usize,
    /// The cells that may still be read in search of a better prefix.
    allowance: usize,
}

impl<'a> PeriodicPrefix<'a> {
    fn new(word: &'a PartialWord, method: Method) -> Self {
        let allowance = if method == Method::Auto { word.len().saturating_mul(4) } else { 0 };
        let leading_holes =
            (0..word.len().min(allowance)).take_while(|&at| word.is_hole(at)).count();
        Self { word, leading_holes, period: 1, len: 0, allowance }
    }

    /// A lower bound on `lccp(0, start)`.
    fn known(&self, start: usize) -> usize {
        let in_phase = start < self.len && start.is_multiple_of(self.period);
        let by_period = if in_phase { self.len - start } else { 0 };
        by_period.max(self.leading_holes.min(self.word.len() - start))
    }

    /// Tries `start` as the period, if its answer is long and was not foreseen.
    #[inline]
    fn learn(&mut self, start: usize, answer: usize) {
        let is_long = answer >= start.max(self.word.len() / 16);
        if is_long && start > 0 && self.allowance > 0 && answer > 2 * self.known(start) {
            let len = with_cells!(self.word, cells => strong_extent(cells, start));
            self.allowance = self.allowance.saturating_sub(len);
            // The work saved is the number of multiples times their mean answer.
            let saving = |len: usize, period: usize| (len as f64).powi(2) / period as f64;
            if saving(len, start) > saving(self.len, self.period) {
                (self.period, self.len) = (start, len);
            }
        }
    }
}

/// The length of the longest prefix that has the strong period `period`; 0 if memory runs out.
fn strong_extent<C: Cell>(cells: &[C], period: usize) -> usize {
    let Ok(mut letters) = collect(cells[..period].iter().copied()) else { return 0 };
    let mut class = 0;
    let fits = |&&cell: &&C| {
        let letter = &mut letters[class];
        class = if class + 1 == period { 0 } else { class + 1 };
        if *letter == C::HOLE {
            *letter = cell;
        }
        letter.compatible(cell)
    };
    cells.iter().take_while(fits).count()
}
