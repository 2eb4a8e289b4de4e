//! `lccp table`.

use std::io::Write;

use anyhow::{anyhow, ensure};
use lccp::text::printable;
use lccp::{
    Symbol,
    io::{Format, Rules},
    sa_rmq::SaRmqBuilder,
};

use crate::common::{Progress, ResourceArgs, WordArgs, stdout};

#[derive(clap::Args)]
pub struct Table {
    /// Count positions from 1 instead of 0
    #[arg(long)]
    one_based: bool,
    #[command(flatten)]
    word: WordArgs,
    #[command(flatten)]
    resources: ResourceArgs,
}

impl Table {
    pub fn run(self) -> anyhow::Result<()> {
        let document = self.word.read()?;
        let records = document.records().len();
        ensure!(
            records <= 1,
            "a table covers one record, but there are {records}; pick one with --record NAME"
        );
        let building = Progress::spinner("building the table");
        let table = (SaRmqBuilder::default()
            .build_table(document.word(), &self.resources.options()))
        .map_err(|error| {
            anyhow!(
                "the table {error}; raise --memory, or ask `lccp query` for the entries that you need"
            )
        })?;
        drop(building);

        let mut output = stdout();
        write!(output, "transit")?;
        for symbol in document.word().symbols() {
            write!(output, "\t{}", symbol_text(symbol, document.rules()))?;
        }
        writeln!(output)?;
        let rows = table.transit_positions();
        let progress = Progress::beside_output("writing the table", Some(rows.len() as u64));
        for (row, position) in rows.enumerate() {
            write!(output, "{}", position + usize::from(self.one_based))?;
            for &entry in table.row(row) {
                output.write_all(b"\t")?;
                output.write_all(itoa::Buffer::new().format(entry).as_bytes())?;
            }
            writeln!(output)?;
            progress.advance(1);
        }
        Ok(output.flush()?)
    }
}

fn symbol_text(symbol: Symbol, rules: &Rules) -> String {
    let Some(letter) = symbol else {
        return printable(rules.holes().first().map_or("?", String::as_str)).into();
    };
    match (rules.format(), char::from_u32(letter)) {
        (Format::Bytes, _) => (letter as u8).escape_ascii().to_string(),
        (Format::Ints, _) | (_, None) => letter.to_string(),
        (_, Some(character)) => printable(&character.to_string()).into(),
    }
}
