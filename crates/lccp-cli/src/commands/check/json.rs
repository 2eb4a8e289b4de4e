//! The verdicts of `lccp check --json`.

use lccp_check::{FaultKind, Report, Status, Verdict};
use serde_json::{Value, json};

/// `replays` has a command for each verdict with a finding.
pub fn of(report: &Report, seed: u64, replays: &[Option<String>]) -> String {
    let subjects = Vec::from_iter(report.verdicts().iter().zip(replays).map(subject));
    format!(
        "{}\n",
        json!({"format": "lccp-check", "version": 1, "seed": seed, "subjects": subjects})
    )
}

fn subject((verdict, replay): (&Verdict, &Option<String>)) -> Value {
    let coverage = verdict.coverage();
    let finding = verdict.finding().map(|finding| {
        json!({
            "kind": name(finding.kind()),
            "explanation": finding.to_string(),
            "intermittent": finding.is_intermittent(),
            "minimal": finding.is_minimal(),
            "input": finding.to_protocol(),
            "replay": replay,
        })
    });
    json!({
        "name": verdict.name(),
        "problem": verdict.problem().name(),
        "verdict": match verdict.status() {
            Status::Ok => "ok",
            Status::Failed => "failed",
            Status::NotRun => "not-run",
            _ => "incomplete",
        },
        "shortfall": verdict.shortfall().map(ToString::to_string),
        "limits": coverage.limits().to_string(),
        "cases": coverage.cases(),
        "queries": coverage.queries(),
        "declined": coverage.declined(),
        "skipped": coverage.skipped(),
        "longest_word": coverage.longest_word(),
        "longest_answer": coverage.longest_answer(),
        "most_blocks": coverage.most_blocks(),
        "most_builds": coverage.most_builds(),
        "finished_fixed_part": coverage.finished_fixed_part(),
        "covered": coverage.covered(),
        "not_covered": coverage.not_covered(),
        "finding": finding,
    })
}

fn name(kind: FaultKind) -> &'static str {
    match kind {
        FaultKind::WrongAnswer => "wrong-answer",
        FaultKind::Panic => "panic",
        FaultKind::Crash => "crash",
        FaultKind::Hang => "hang",
        FaultKind::OutOfMemory => "out-of-memory",
        FaultKind::TooFewAnswers => "too-few-answers",
        FaultKind::TooManyAnswers => "too-many-answers",
        FaultKind::EndlessOutput => "endless-output",
        FaultKind::NotANumber => "not-a-number",
        FaultKind::Sanitizer => "sanitizer",
        _ => "error",
    }
}
