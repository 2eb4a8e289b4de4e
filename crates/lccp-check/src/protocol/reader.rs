//! Reading protocol input.

use std::io::Read;

use lccp_core::{Budget, Error, PartialWord, Symbol, WordBuilder, memory};

use super::{
    PROBLEM_MARK,
    tokens::{Token, Tokens},
};
use crate::{
    Case,
    problems::{self, Output, Problem},
};

/// Reads protocol input as it comes, and refuses all that the protocol does not allow. An error prints
/// as `line N: cause`.
///
/// The input needs no buffer. Memory grows with what was read, never with what a header promises.
/// Take whole cases with [`next_case`](Self::next_case), or stream:
///
/// ```
/// use lccp_check::protocol::Reader;
///
/// let mut reader = Reader::new("1\n2 3\n4 -1\n0 1\n1 1\n2 0\n".as_bytes());
/// let mut pairs = Vec::new();
/// while let Some(word) = reader.next_word()? {
///     while reader.next_queries(&mut pairs, 2)? {
///         assert!(pairs.len() <= 2 && word.len() == 2);
///     }
/// }
/// # Ok::<(), lccp_core::Error>(())
/// ```
pub struct Reader<'a> {
    tokens: Tokens<'a>,
    problem: &'static dyn Problem,
    budget: Option<Budget>,
    /// The number of cases, once it is read.
    cases: Option<usize>,
    /// The current case, from 1.
    case: usize,
    header: Header,
    queries_read: usize,
}

/// The numbers with which a case starts.
#[derive(Default)]
struct Header {
    len: usize,
    second_len: Option<usize>,
    parameters: Vec<usize>,
    queries: usize,
}

impl<'a> Reader<'a> {
    /// A reader at the start of `input`.
    pub fn new(input: impl Read + 'a) -> Self {
        Self {
            tokens: Tokens::new(Box::new(input)),
            problem: problems::LCCP,
            budget: None,
            cases: None,
            case: 0,
            header: Header::default(),
            queries_read: 0,
        }
    }

    /// Sets the problem, in place of `lccp`. Only the cases of `lccp` and `lcp` can be streamed.
    #[must_use]
    pub fn with_problem(self, problem: &'static dyn Problem) -> Self {
        Self { problem, ..self }
    }

    /// After an error, reads on for a while. If the input was saved for another problem, which explains
    /// the error better, the result says so. Otherwise it is `error`.
    pub fn explain(&mut self, error: Error) -> Error {
        let tokens = std::iter::from_fn(|| self.tokens.next().ok()).take(1 << 24);
        let is_last = |token: &Token| !matches!(token, Token::Number(_) | Token::Hole);
        match { tokens }.find(is_last) {
            Some(Token::Other(mark)) if &*mark == PROBLEM_MARK => self.end().err().unwrap_or(error),
            _ => error,
        }
    }

    /// Sets the most memory that one case may take, in place of the default [`Budget`].
    #[must_use]
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget: Some(budget), ..self }
    }

    /// The next case, or `None` once all are read and nothing follows them.
    pub fn next_case(&mut self) -> Result<Option<Case>, Error> {
        if !self.begin_case()? {
            return Ok(None);
        }
        let layout = self.problem.layout();
        let len = self.header.len;
        let all = len.saturating_add(self.header.second_len.unwrap_or(0));
        let symbol_bytes = all.saturating_mul(if layout.has_suffix_array { 32 } else { 8 });
        self.admit(symbol_bytes.saturating_add(self.header.queries.saturating_mul(24)))?;
        let (mut symbols, mut queries, mut thirds) = (Vec::new(), Vec::new(), Vec::new());
        for position in 0..all {
            memory::reserve(&mut symbols, 1).map_err(|error| self.tokens.error(error))?;
            symbols.push(self.symbol(position)?);
        }
        let split = self.header.second_len.map(|_| len);
        let parameters = self.header.parameters.clone();
        let words = Case { split, parameters, ..Case::of(symbols, Vec::new()) };
        let order = if layout.has_suffix_array { words.suffix_array() } else { &[] };
        for (rank, &start) in order.iter().enumerate() {
            let token = self.tokens.next()?;
            if token != Token::Number(start.into()) {
                let wanted =
                    format!("{start} at rank {rank} of the suffix array of case {}", self.case);
                return Err(self.unexpected(token, &wanted));
            }
        }
        while self.queries_left() > 0 {
            memory::reserve(&mut queries, 1).map_err(|error| self.tokens.error(error))?;
            queries.push(self.query()?);
            if layout.output == Output::PerTriple {
                thirds.push(match self.tokens.next()? {
                    Token::Number(number) => usize::try_from(number).unwrap_or(usize::MAX),
                    token => {
                        let wanted = format!("k of query {} in case {}", queries.len(), self.case);
                        return Err(self.unexpected(token, &wanted));
                    }
                });
            }
        }
        let case = Case { queries, query_parameters: thirds, ..words };
        let invalid = |why| self.tokens.error(format!("case {}: {why}", self.case));
        self.problem.admit(&case).map_err(invalid).map(|()| Some(case))
    }

    /// The word of the next case, or `None` as for [`next_case`](Self::next_case). Unread queries
    /// of the case before are checked and dropped.
    pub fn next_word(&mut self) -> Result<Option<PartialWord>, Error> {
        if !self.begin_case()? {
            return Ok(None);
        }
        self.admit(self.header.len)?;
        let mut builder = WordBuilder::new();
        for position in 0..self.header.len {
            builder.push(self.symbol(position)?).map_err(|error| self.tokens.error(error))?;
            if position % 4096 == 0 {
                self.admit(builder.heap_bytes())?;
            }
        }
        Ok(Some(builder.finish()))
    }

    /// The number of queries of the current case that are still to be read, as its header says.
    fn queries_left(&self) -> usize {
        self.header.queries - self.queries_read
    }

    /// Replaces the content of `pairs` with up to `most` queries of the current case, and says
    /// whether there were any. Each position is within `0..=n`.
    pub fn next_queries(
        &mut self,
        pairs: &mut Vec<(usize, usize)>,
        most: usize,
    ) -> Result<bool, Error> {
        pairs.clear();
        let count = most.min(self.queries_left());
        self.admit(count.saturating_mul(size_of::<(usize, usize)>()))?;
        for _ in 0..count {
            memory::reserve(pairs, 1).map_err(|error| self.tokens.error(error))?;
            pairs.push(self.query()?);
        }
        Ok(count > 0)
    }

    fn begin_case(&mut self) -> Result<bool, Error> {
        while self.queries_left() > 0 {
            self.query()?;
        }
        let cases = match self.cases {
            Some(cases) => cases,
            None => self.preamble()?,
        };
        self.cases = Some(cases);
        if self.case == cases {
            return match self.tokens.next()? {
                Token::End => Ok(false),
                Token::Other(mark) if &*mark == PROBLEM_MARK => self.end().map(|()| false),
                token => {
                    Err(self.unexpected(token, &format!("the end of the input, as T = {cases}")))
                }
            };
        }
        self.case += 1;
        let len = self.count(&format!("the length n of case {} of {cases}", self.case))?;
        let layout = self.problem.layout();
        let case = self.case;
        let mut count = |what: &str| self.count(&format!("{what} of case {case}"));
        let second_len = layout.has_second_word.then(|| count("the length m")).transpose()?;
        let parameters = layout.parameters.iter().map(|(name, _)| count(name));
        let parameters = parameters.collect::<Result<_, _>>()?;
        let queries = layout.output.has_queries().then(|| count("the number of queries q"));
        let queries = queries.transpose()?.unwrap_or(0);
        self.header = Header { len, second_len, parameters, queries };
        self.queries_read = 0;
        Ok(true)
    }

    /// Reads what follows the mark of the problem.
    fn end(&mut self) -> Result<(), Error> {
        let own = self.problem.name();
        match (self.tokens.next()?, self.tokens.next()?) {
            (Token::Other(name), Token::End) if *name == *own => Ok(()),
            (Token::Other(name), Token::End) => Err(self.tokens.error(format!(
                "these cases were saved for the problem {name:?}, and not for {own}; see --problem"
            ))),
            _ => Err(self.tokens.error(format!("only a name can follow {PROBLEM_MARK}"))),
        }
    }

    /// Reads the version mark, if there is one, and the number of cases.
    fn preamble(&mut self) -> Result<usize, Error> {
        const WANTED: &str = "the number of cases T";
        self.tokens.skip_byte_order_mark()?;
        match self.tokens.next()? {
            Token::Other(mark) if &*mark == "lccp-protocol" => match self.count("a version")? {
                1 => self.count(WANTED),
                version => Err(self.tokens.error(format!(
                    "this is version {version} of the protocol, and this lccp reads version 1"
                ))),
            },
            token => self.count_from(token, WANTED),
        }
    }

    fn count(&mut self, wanted: &str) -> Result<usize, Error> {
        let token = self.tokens.next()?;
        self.count_from(token, wanted)
    }

    fn count_from(&mut self, token: Token, wanted: &str) -> Result<usize, Error> {
        match token {
            Token::Number(count) if count <= usize::MAX as u64 => Ok(count as usize),
            token => Err(self.unexpected(token, wanted)),
        }
    }

    #[inline]
    fn symbol(&mut self, position: usize) -> Result<Symbol, Error> {
        match self.tokens.next()? {
            Token::Number(letter) if letter <= u32::MAX.into() => Ok(Some(letter as u32)),
            Token::Hole if self.problem.layout().has_holes => Ok(None),
            token => {
                let len = self.header.len.saturating_add(self.header.second_len.unwrap_or(0));
                let place = format!("symbol {} of {len} in case {}", position + 1, self.case);
                let hole = match self.problem.layout().has_holes {
                    true => "or -1 for a hole".into(),
                    false => format!("since {:?} has no holes", self.problem),
                };
                Err(self.unexpected(token, &format!("{place} (0 to {}, {hole})", u32::MAX)))
            }
        }
    }

    #[inline]
    fn query(&mut self) -> Result<(usize, usize), Error> {
        self.queries_read += 1;
        Ok((self.position()?, self.position()?))
    }

    #[inline]
    fn position(&mut self) -> Result<usize, Error> {
        match self.tokens.next()? {
            Token::Number(position) if position <= self.header.len as u64 => Ok(position as usize),
            token => {
                let Self { header: Header { len, queries, .. }, queries_read, case, .. } = *self;
                let place = format!("query {queries_read} of {queries} in case {case}");
                let wanted = format!("a position from 0 to {len} for {place}");
                Err(self.unexpected(token, &wanted))
            }
        }
    }

    fn admit(&self, bytes: usize) -> Result<(), Error> {
        let refusal = |error: Error| self.tokens.error(format!("case {} {error}", self.case));
        self.budget.unwrap_or_default().admit(bytes as u64).map_err(refusal)
    }

    #[cold]
    fn unexpected(&mut self, token: Token, wanted: &str) -> Error {
        if matches!(&token, Token::Other(mark) if &**mark == PROBLEM_MARK)
            && let Err(other_problem) = self.end()
        {
            return other_problem;
        }
        let found = match token {
            Token::Number(number) => number.to_string(),
            Token::Hole => "-1".into(),
            Token::Other(text) => format!("{text:?}"),
            Token::End => "the end of the input".into(),
        };
        self.tokens.error(format!("expected {wanted}, found {found}"))
    }
}
