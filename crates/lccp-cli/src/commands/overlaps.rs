//! `lccp prefix-table`, `lccp periods` and `lccp borders`.

use std::io::Write;

use lccp::{Error, PartialWord, algorithms::Engine};

use crate::common::{EngineArgs, Progress, WordArgs, record_label, stdout};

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
        compute: impl Fn(&Engine, &PartialWord) -> Result<Vec<usize>, Error> + Sync,
    ) -> anyhow::Result<()> {
        let backend = self.engine.backend()?;
        let document = self.word.read()?;
        let records = document.records();
        let total = (records.len() > 1).then_some(document.word().len() as u64);
        let progress = Progress::beside_output("records", total);
        let (mut output, mut digits) = (stdout(), itoa::Buffer::new());
        self.engine.engine(&backend).for_each_record(
            &document,
            |engine, word| {
                compute(engine, word)
                    .map_err(|e| backend.explain_task(e.into(), "this command", word.shape(), 1))
            },
            |record, numbers| {
                let name = record_label(records.name(record), record) + "\t";
                let name = if records.len() > 1 { name.as_bytes() } else { b"" };
                for number in numbers {
                    output.write_all(name)?;
                    output.write_all(digits.format(number).as_bytes())?;
                    output.write_all(b"\n")?;
                }
                progress.advance(records.range(record).len() as u64);
                Ok(())
            },
        )?;
        Ok(output.flush()?)
    }
}
