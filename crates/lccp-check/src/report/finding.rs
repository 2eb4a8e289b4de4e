//! A fault, with the smallest input that shows it.

use std::fmt;

use lccp_core::text::{Count, printable};

use super::alignment;
use crate::{
    Case, Subject,
    definition::Relation,
    outcome::{Failure, Fault, FaultKind},
    problems::Problem,
    protocol,
    symbols::Size,
};

/// How the search for a smaller input ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shrinking {
    Minimal,
    CutShort,
    NotTried,
}

/// A fault of one subject, shrunk. It prints as an explanation for people.
#[derive(Clone, Debug)]
pub struct Finding {
    name: String,
    problem: &'static dyn Problem,
    cases: Vec<Case>,
    fault: Fault,
    source: Option<String>,
    shrinking: Shrinking,
    is_intermittent: bool,
}

impl Finding {
    pub(crate) fn new(
        subject: &Subject<'_>,
        Failure { cases, fault, source, .. }: Failure,
        shrinking: Shrinking,
        is_intermittent: bool,
    ) -> Self {
        let name = subject.name().into();
        Self { name, problem: subject.problem(), cases, fault, source, shrinking, is_intermittent }
    }

    /// How the subject failed.
    pub fn kind(&self) -> FaultKind {
        self.fault.kind
    }

    /// The input: one case, or more if the fault needs earlier cases in the same run.
    pub fn cases(&self) -> &[Case] {
        &self.cases
    }

    /// Whether shrinking ran to its end, so that no one symbol or query can be left out.
    pub fn is_minimal(&self) -> bool {
        self.shrinking == Shrinking::Minimal
    }

    /// Whether the subject gave different results in two runs on the same input.
    pub fn is_intermittent(&self) -> bool {
        self.is_intermittent
    }

    /// The name of the [saved input](crate::SavedInput) on which the subject failed.
    pub fn source(&self) -> Option<&str> {
        self.source.as_deref()
    }

    /// The input in the [`protocol`], which `lccp check --replay` reads.
    pub fn to_protocol(&self) -> String {
        let mut text = Vec::new();
        protocol::write_saved(&mut text, self.problem, &self.cases)
            .expect("a vector takes any bytes");
        String::from_utf8_lossy(&text).into()
    }

    fn show_case(&self, f: &mut fmt::Formatter<'_>, at: usize) -> fmt::Result {
        const MOST_QUERIES: usize = 8;
        let case = &self.cases[at];
        let layout = self.problem.layout();
        let (symbols, queries) = (case.symbols(), case.queries());
        writeln!(f)?;
        if self.cases.len() > 1 {
            writeln!(f, "  case {} of {}, in one run", at + 1, self.cases.len())?;
        }
        writeln!(f, "  word     {}   ({})", alignment::runs(symbols), Size::of(symbols))?;
        if layout.has_second_word {
            let second = case.second();
            writeln!(f, "  second   {}   (m = {})", alignment::runs(second), Count(second.len()))?;
        }
        for ((name, _), value) in layout.parameters.iter().zip(case.parameters()) {
            writeln!(f, "  {name:7}  {value}")?;
        }
        let outputs = self.fault.outputs.as_deref().filter(|_| self.fault.case == Some(at));
        if let Some(outputs) = outputs {
            write!(f, "\n{}", alignment::outputs(outputs, layout.output))?;
        }
        let blamed = self.fault.query.filter(|_| self.fault.case == Some(at));
        if !queries.is_empty() {
            let end = blamed.map_or(queries.len(), |query| query + 1);
            let first = end.saturating_sub(MOST_QUERIES);
            let more = |count: usize| (count > 0).then(|| format!("… {} more …", Count(count)));
            let shown = (first..end).map(|query| case.show_query(query));
            let shown = more(first).into_iter().chain(shown).chain(more(queries.len() - end));
            let label = if queries.len() == 1 { "query  " } else { "queries" };
            writeln!(f, "  {label}  {}", Vec::from_iter(shown).join(" "))?;
        }
        blamed.zip(Relation::of(self.problem.name())).map_or(Ok(()), |(query, relation)| {
            write!(f, "\n{}", alignment::draw(symbols, queries[query], relation))
        })
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_CASES: usize = 3;
        writeln!(f, "{} {}", printable(&self.name), self.fault.message)?;
        if let Some(source) = &self.source {
            writeln!(f, "  in {}", printable(source))?;
        }
        let end = self.fault.case.map_or(self.cases.len(), |case| case + 1);
        // The cases before one that fails only by chance do not explain its fault.
        let shown = if self.is_intermittent && self.fault.case.is_some() { 1 } else { MOST_CASES };
        (end.saturating_sub(shown)..end).try_for_each(|at| self.show_case(f, at))?;
        let has_history = self.cases.len() > 1 || self.cases[0].queries.len() > 1;
        let note = match self.shrinking {
            Shrinking::Minimal if has_history => {
                Some("The fault disappears if any one of these queries or cases is left out.")
            }
            Shrinking::Minimal | Shrinking::NotTried => None,
            Shrinking::CutShort => {
                Some("Shrinking stopped at its limit: a smaller case may exist.")
            }
        };
        note.map_or(Ok(()), |note| writeln!(f, "\n  {note}"))?;
        if self.is_intermittent {
            writeln!(
                f,
                "\n  The fault is intermittent: the answers vary between runs on the same input, so a replay \
                 may pass.\n  Look for a data race, uninitialised memory, random numbers, or state from \
                 earlier cases."
            )?;
        }
        if !self.fault.stderr.is_empty() {
            let is_report = self.fault.kind == FaultKind::Sanitizer;
            writeln!(
                f,
                "\n  {}:",
                if is_report { "The report starts" } else { "Its last lines of standard error" }
            )?;
        }
        self.fault.stderr.lines().try_for_each(|line| writeln!(f, "  | {line}"))
    }
}
