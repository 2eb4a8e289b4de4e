//! `lccp prefix-table`, `lccp periods` and `lccp borders`.

use std::{io::Write, iter, ops::Range};

use lccp::{Error, PartialWord, algorithms::Engine, io::Records};

use super::{
    engine::EngineArgs,
    ordered::{self, JOB_LEN},
};
use crate::common::{Progress, WordArgs, record_label, stdout};

#[derive(clap::Args)]
pub struct Overlaps {
    #[command(flatten)]
    word: WordArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

impl Overlaps {
    /// Prints the numbers that `compute` gives for each record.
    pub fn run(
        self,
        compute: fn(&Engine, &PartialWord) -> Result<Vec<usize>, Error>,
    ) -> anyhow::Result<()> {
        let backend = self.engine.backend()?;
        let document = self.word.read()?;
        let (word, records) = (document.word(), document.records());
        let jobs = jobs(records);
        let workers = backend.options.threads().min(jobs.len()).max(1);
        let engine = self.engine.engine(&backend, workers);

        let of_record = |record: usize| {
            let word = word.slice(records.range(record))?;
            let numbers =
                compute(&engine, &word).map_err(|error| backend.explain(error, word.shape()))?;
            anyhow::Ok((record, numbers))
        };
        let work = |job: usize| {
            iter::once(jobs[job].clone().map(of_record).collect::<Result<Vec<_>, _>>())
        };
        let progress =
            Progress::beside_output("records", (jobs.len() > 1).then_some(word.len() as u64));
        let (mut output, mut digits) = (stdout(), itoa::Buffer::new());
        ordered::for_each(jobs.len(), workers, work, |results| {
            for (record, numbers) in results {
                let name = record_label(records.name(record), record);
                for number in numbers {
                    if records.len() > 1 {
                        output.write_all(name.as_bytes())?;
                        output.write_all(b"\t")?;
                    }
                    output.write_all(digits.format(number).as_bytes())?;
                    output.write_all(b"\n")?;
                }
                progress.advance(records.range(record).len() as u64);
            }
            Ok(())
        })?;
        Ok(output.flush()?)
    }
}

/// The records, in groups of at least [`JOB_LEN`] symbols but for the last.
fn jobs(records: &Records) -> Vec<Range<usize>> {
    let (mut jobs, mut first) = (Vec::new(), 0);
    for end in 1..=records.len() {
        if end == records.len()
            || records.range(end - 1).end - records.range(first).start >= JOB_LEN
        {
            jobs.push(first..end);
            first = end;
        }
    }
    jobs
}
