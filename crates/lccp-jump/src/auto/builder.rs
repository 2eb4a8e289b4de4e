//! What `auto` builds, and why.

use lccp_core::{BuildOptions, Error, IndexBuilder, LccpIndex, PartialWord, Plan, Shape};
use lccp_scan::ScanBuilder;

use super::{Auto, hole_pages::HolePages};
use crate::Sampling;

/// The densest order that stays under half a byte a symbol. Against 31 it saves about a quarter of
/// the time of answers of a few thousand symbols.
const DENSEST: usize = 19;

/// What is built beside the scan.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    pub(super) sampling: Sampling,
    /// Whether the samples are of a completion of the word, and not of the word as it is.
    pub(super) complete: bool,
    /// The bytes at the peak, beside the scan's.
    bytes: u64,
}

/// Builds [`Auto`]. The settings are for tests and experiments; none changes an answer.
#[derive(Clone, Debug)]
pub struct AutoBuilder {
    scan: ScanBuilder,
    sampling: Option<Sampling>,
    complete: bool,
    min_len: usize,
    pub(super) scan_first: usize,
    pub(super) longest_jump: u32,
    pub(super) lazy_after: Option<usize>,
}

impl Default for AutoBuilder {
    fn default() -> Self {
        Self {
            scan: ScanBuilder::default(),
            sampling: None,
            complete: true,
            min_len: 4096,
            scan_first: 1024,
            longest_jump: u32::MAX,
            lazy_after: None,
        }
    }
}

impl AutoBuilder {
    /// Sets the options of the scan that every query starts with.
    #[must_use]
    pub fn with_scan(mut self, scan: ScanBuilder) -> Self {
        self.scan = scan;
        self
    }

    /// Allows only this sampling.
    #[must_use]
    pub fn with_sampling(mut self, sampling: Sampling) -> Self {
        self.sampling = Some(sampling);
        self
    }

    /// Sets whether holes may be filled before the suffixes are sampled. By default they may.
    #[must_use]
    pub fn with_completion(mut self, complete: bool) -> Self {
        self.complete = complete;
        self
    }

    /// Sets the length below which a word is only scanned. The default is 4096.
    #[must_use]
    pub fn with_min_len(mut self, symbols: usize) -> Self {
        self.min_len = symbols;
        self
    }

    /// Sets how many bytes a query scans before it thinks of a jump. The default is 1024.
    #[must_use]
    pub fn with_scan_first(mut self, bytes: usize) -> Self {
        self.scan_first = bytes;
        self
    }

    /// As [`SampledOracleBuilder::with_longest_jump`](crate::SampledOracleBuilder::with_longest_jump).
    #[must_use]
    pub fn with_longest_jump(mut self, symbols: u32) -> Self {
        self.longest_jump = symbols;
        self
    }

    /// Puts off the build, whatever the [`BuildOptions`] say, until long answers have scanned the
    /// length of the word so many times.
    #[must_use]
    pub fn with_lazy_after(mut self, passes: usize) -> Self {
        self.lazy_after = Some(passes);
        self
    }

    fn scan(&self, shape: &Shape, options: &BuildOptions) -> ScanBuilder {
        self.scan.clone().within(shape, options.budget())
    }

    /// The automatic choice; `None` is the scan alone.
    ///
    /// A completion takes a copy of the word during the build, but saves a jump at every block,
    /// where sparser samples only lengthen a scan. So the samples thin out first, then the
    /// completion goes, then the samples.
    fn choose(&self, shape: &Shape, options: &BuildOptions) -> Option<Choice> {
        if shape.len() < self.min_len {
            return None;
        }
        let scan = self.scan(shape, options).peak_bytes(shape, options).ok()?;
        let room = options.budget().bytes().checked_sub(scan)?;
        let completions =
            [true, false].into_iter().skip(usize::from(!self.complete || shape.holes() == 0));
        let samplings =
            || Sampling::ladder(shape, DENSEST).map(|sampling| self.sampling.unwrap_or(sampling));
        completions
            .flat_map(|complete| samplings().map(move |sampling| (complete, sampling)))
            .find_map(|(complete, sampling)| {
                let samples = sampling.bytes(shape).ok()?.1;
                let copy =
                    if complete { shape.len() as u64 * shape.cell_bytes() as u64 } else { 0 };
                let bytes = samples + copy + HolePages::bytes_for(shape);
                (bytes <= room).then_some(Choice { sampling, complete, bytes })
            })
    }

    pub(super) fn auto(&self, word: &PartialWord, options: &BuildOptions) -> Result<Auto, Error> {
        Auto::with_parts(
            word,
            self.scan(word.shape(), options).scan(word)?,
            self.choose(word.shape(), options),
            self,
            options,
        )
    }
}

pub(super) fn describe(shape: &Shape, choice: Option<Choice>) -> Plan {
    let Some(Choice { sampling, complete, .. }) = choice else {
        return Plan::new("scan only", "a vector scan of the whole answer");
    };
    let text = if complete { "the word with its holes filled" } else { "the word" };
    let choice = format!("scan, then jump by 1 in {} suffixes of {text}", sampling.order());
    let period = sampling.period();
    let worst_case = match shape.hole_blocks() {
        0 => format!("O(1) jumps and O({period}) symbols scanned"),
        blocks => format!(
            "O(1) jumps and O({period}) symbols scanned for each block crossed, of {blocks} a side; \
             never more symbols than a scan"
        ),
    };
    Plan::new(choice, worst_case)
}

impl IndexBuilder for AutoBuilder {
    fn name(&self) -> String {
        "auto".into()
    }

    fn peak_bytes(&self, shape: &Shape, options: &BuildOptions) -> Result<u64, Error> {
        Ok(self.scan(shape, options).peak_bytes(shape, options)?
            + self.choose(shape, options).map_or(0, |choice| choice.bytes))
    }

    fn construct(
        &self,
        word: &PartialWord,
        options: &BuildOptions,
    ) -> Result<Box<dyn LccpIndex>, Error> {
        Ok(Box::new(self.auto(word, options)?))
    }

    fn plan(&self, shape: &Shape, options: &BuildOptions) -> Option<Plan> {
        Some(describe(shape, self.choose(shape, options)))
    }
}
