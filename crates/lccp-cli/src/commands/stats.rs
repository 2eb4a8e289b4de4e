//! `lccp stats`.

use std::io::{self, Write};

use lccp::text::printable;
use lccp::{BuildOptions, ByteSize, IndexBuilder, Plan, Registry, io::Document};
use serde_json::{Value, json};

use crate::common::{ResourceArgs, WordArgs, stdout};

/// Raised only if a key of the JSON changes its meaning; new keys may come at any time.
const JSON_VERSION: u32 = 1;

#[derive(clap::Args)]
pub struct Stats {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    word: WordArgs,
    /// Show only the memory of this backend; may be repeated
    #[arg(long, value_name = "NAME[:KEY=VALUE,…]")]
    backend: Vec<String>,
    #[command(flatten)]
    resources: ResourceArgs,
}

impl Stats {
    pub fn run(mut self) -> anyhow::Result<()> {
        let registry = Registry::builtin();
        if self.backend.is_empty() {
            self.backend.extend(registry.backends().iter().map(|entry| entry.name().into()));
        }
        let builders = self.backend.iter().map(|spec| registry.backend(spec));
        let builders = builders.collect::<Result<Vec<_>, _>>()?;
        let document = self.word.packing(true).read()?;
        let options = self.resources.options();
        let facts = facts(&document, &options);
        let needs = builders.iter().map(|builder| Need::of(&**builder, &document, &options));

        let mut output = stdout();
        if self.json {
            let mut object: Value = facts.into_iter().collect();
            object["version"] = JSON_VERSION.into();
            object["warnings"] = document.warnings().into();
            object["backends"] = needs.map(|need| need.json()).collect();
            writeln!(output, "{object:#}")?;
        } else {
            for (key, value) in facts.iter().filter(|(_, value)| !value.is_null()) {
                writeln!(output, "{key}\t{}", plain(value))?;
            }
            needs.into_iter().try_for_each(|need| need.print(&mut output))?;
        }
        Ok(output.flush()?)
    }
}

fn facts(document: &Document, options: &BuildOptions) -> [(&'static str, Value); 9] {
    let (rules, shape) = (document.rules(), document.word().shape());
    [
        ("format", rules.format().to_string().into()),
        ("alphabet", rules.alphabet().map(|alphabet| alphabet.to_string()).into()),
        ("hole_symbols", rules.holes().into()),
        ("records", document.records().len().into()),
        ("length", shape.len().into()),
        ("holes", shape.holes().into()),
        ("hole_blocks", document.hole_blocks().into()),
        ("alphabet_size", shape.alphabet_size().into()),
        ("memory_budget", options.budget().bytes().into()),
    ]
}

fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => printable(text).into(),
        Value::Array(items) => items.iter().map(plain).collect::<Vec<_>>().join(" "),
        _ => value.to_string(),
    }
}

/// What one backend would take.
struct Need {
    name: String,
    bytes: Result<u64, lccp::Error>,
    fits: bool,
    plan: Option<Plan>,
}

impl Need {
    fn of(builder: &dyn IndexBuilder, document: &Document, options: &BuildOptions) -> Self {
        let shape = document.word().shape();
        // A command reads any other file in the form that its backend needs.
        let unpacks = document.saved_index().is_some() && !builder.reads_packed_words();
        let cells = if unpacks { document.word().bytes_to_unpack() } else { 0 };
        let bytes = builder
            .peak_bytes(shape, &options.without(cells))
            .map(|bytes| bytes.saturating_add(cells));
        let fits = bytes.as_ref().is_ok_and(|&bytes| options.budget().admit(bytes).is_ok());
        Self { name: builder.name(), bytes, fits, plan: builder.plan(shape, options) }
    }

    fn json(&self) -> Value {
        let plan =
            |plan: &Plan| json!({ "choice": plan.choice(), "worst_case": plan.worst_case() });
        json!({
            "name": self.name,
            "bytes": self.bytes.as_ref().ok(),
            "fits": self.fits,
            "error": self.bytes.as_ref().err().map(ToString::to_string),
            "plan": self.plan.as_ref().map(plan),
        })
    }

    fn print(&self, output: &mut impl Write) -> io::Result<()> {
        let (size, verdict) = match &self.bytes {
            Ok(bytes) => (
                ByteSize(*bytes).to_string(),
                if self.fits { "fits" } else { "over the budget" }.into(),
            ),
            Err(error) => ("-".into(), error.to_string()),
        };
        writeln!(output, "backend\t{}\t{size}\t{verdict}", self.name)?;
        if let Some(plan) = &self.plan {
            writeln!(output, "plan\t{}\t{}", self.name, plan.choice())?;
            writeln!(output, "worst_case\t{}\t{}", self.name, plan.worst_case())?;
        }
        Ok(())
    }
}
