//! A function of two positions as each kind of subject.

use std::time::Duration;

use lccp_check::{Case, Finding, Judge, Response, Subject, WordLimits};
use lccp_core::{LccpIndex, PartialWord, Symbol};

/// The default cases, with limits that no machine reaches, so that no verdict depends on a clock.
pub fn patient() -> Judge {
    Judge::new().with_timeout(Duration::from_secs(1 << 24))
}

/// The limits that `set` makes of none.
pub fn limits(set: impl FnOnce(&mut WordLimits)) -> WordLimits {
    let mut limits = WordLimits::NONE;
    set(&mut limits);
    limits
}

pub fn up_to(len: usize) -> WordLimits {
    limits(|own| own.max_len = len)
}

#[track_caller]
pub fn finding(judge: &Judge, subject: Subject<'_>) -> Finding {
    let report = judge.check(&[subject]).unwrap();
    report.findings().next().unwrap_or_else(|| panic!("no finding in\n{report}")).clone()
}

pub fn compatible(a: Symbol, b: Symbol) -> bool {
    a == b || a.is_none() || b.is_none()
}

pub fn walk(word: &[Symbol], i: usize, j: usize) -> usize {
    word[i..].iter().zip(&word[j..]).take_while(|&(&a, &b)| compatible(a, b)).count()
}

pub type Ask = Box<dyn Fn(usize, usize) -> usize + Send + Sync>;

/// An implementation: it builds something from a word, and answers from that.
pub type Build = fn(Vec<Symbol>) -> Ask;

pub fn right(word: Vec<Symbol>) -> Ask {
    Box::new(move |i, j| walk(&word, i, j))
}

pub struct Index(usize, Ask);

impl Index {
    pub fn new(word: &PartialWord, build: Build) -> Self {
        Self(word.len(), build(word.symbols().collect()))
    }
}

impl LccpIndex for Index {
    fn len(&self) -> usize {
        self.0
    }

    fn lccp(&self, i: usize, j: usize) -> usize {
        self.1(i, j)
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}

pub fn index(build: Build) -> Subject<'static> {
    Subject::index(move |word| Index::new(word, build))
}

pub fn answers(cases: &[Case], build: Build) -> Vec<usize> {
    let of_case = |case: &Case| {
        let ask = build(case.symbols().to_vec());
        case.queries().iter().map(|&(i, j)| ask(i, j)).collect::<Vec<_>>()
    };
    cases.iter().flat_map(of_case).collect()
}

/// It gets the cases of an external program, without the cost of a process.
pub fn program(build: Build) -> Subject<'static> {
    Subject::program("program", move |cases, _, _| Ok(Response::answers(answers(cases, build))))
}
