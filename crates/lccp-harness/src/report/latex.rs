//! The report as LaTeX: a file for each table and plot, and a document that shows them all.

use super::{
    figures::{self, Section},
    growth, ranking,
    tables::{self, Line, Table},
    tex::escaped,
    text,
};
use crate::results::{Measured, Mode, Results};

/// So many sets fit across a page.
const SETS_ACROSS: usize = 6;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=18mm]{geometry}
\usepackage{booktabs}
\usepackage{pgfplots}
\pgfplotsset{compat=1.16}
\setlength{\parindent}{0pt}
\widowpenalty=0
\newcommand{\lccptable}[1]{\par\medskip{\scriptsize\setlength{\tabcolsep}{4pt}\input{#1}\par}}
\newcommand{\lccpplot}[2]{\begin{minipage}[t]{0.49\linewidth}\vspace{1ex}{\footnotesize #2\par}\input{#1}\end{minipage}\allowbreak}
\begin{document}
\raggedright
";

/// The names and the texts of the files. The last is the document.
pub(super) fn files(runs: &[&Results], workloads: &[&Measured]) -> Vec<(String, String)> {
    let mut document = Document { text: PREAMBLE.into(), files: Vec::new() };
    for run in runs {
        let remark = if run.is_complete() { "" } else { "; it did not come to its end" };
        document.text += &format!("{}{remark}\\par\n", escaped(&text::conditions(run)));
    }
    document.text += "\\section*{Ranking}\n";
    for (ranking, number) in ranking::rankings(workloads).iter().zip(1..) {
        document.add(format!("ranking-{number}"), table(ranking));
    }
    figures::sections(workloads).iter().for_each(|section| document.section(section));
    let Document { text, mut files } = document;
    files.push(("report.tex".into(), text + "\\end{document}\n"));
    files
}

struct Document {
    text: String,
    files: Vec<(String, String)>,
}

impl Document {
    fn add(&mut self, stem: String, content: String) {
        let name = format!("{stem}.table.tex");
        self.text += &format!("\\lccptable{{{name}}}\n");
        self.files.push((name, content));
    }

    fn section(&mut self, Section { name, stem, workloads, plots }: &Section) {
        self.text += &format!("\\section*{{{}}}\n", escaped(name));
        if let [workload] = workloads {
            self.text += &format!("{}\\par\n", escaped(&text::shape(workload)));
        }
        for plot in plots {
            let name = format!("{}.plot.tex", plot.name());
            self.text += &format!("\\lccpplot{{{name}}}{{{}}}\n", escaped(&plot.caption));
            self.files.push((name, plot.pgfplots.clone()));
        }
        let [workload] = workloads else {
            let growth = growth::table(workloads);
            return growth.iter().for_each(|t| self.add(format!("{stem}.growth"), table(t)));
        };
        self.add(format!("{stem}.build"), table(&tables::build(workload)));
        for mode in Mode::ALL {
            let parts = workload.sets.chunks(SETS_ACROSS);
            let parts = parts.filter_map(|sets| tables::queries(workload, sets, mode));
            let parts = Vec::from_iter(parts.map(|part| table(&part)));
            if !parts.is_empty() {
                self.add(format!("{stem}.{}", mode.name()), parts.join("\n\\medskip\n"));
            }
        }
    }
}

/// A `tabular` for booktabs, with the notes of its lines under it.
fn table(Table { header, lines }: &Table) -> String {
    let label = |line: &Line| escaped(&text::shortened(&line.label, 40));
    let cell = |(figure, aside): &(String, String)| match aside.as_str() {
        "" => escaped(figure),
        aside => format!("{}\\,{{\\scriptsize {}}}", escaped(figure), escaped(aside)),
    };
    let titles = Vec::from_iter(header.iter().map(|title| escaped(title))).join(" & ");
    let columns = "r".repeat(header.len() - 1);
    let mut tex =
        format!("\\begin{{tabular}}{{l{columns}}}\n\\toprule\n{titles} \\\\\n\\midrule\n");
    for line in lines.iter().filter(|line| line.cells.iter().any(|cell| !cell.0.is_empty())) {
        let cells = Vec::from_iter(line.cells.iter().map(cell)).join(" & ");
        tex += &format!("{{{}}} & {cells} \\\\\n", label(line));
    }
    tex += "\\bottomrule\n\\end{tabular}\n";
    let notes = lines.iter().filter(|line| !line.note.is_empty());
    let notes =
        Vec::from_iter(notes.map(|line| format!("{}: {}.", label(line), escaped(&line.note))));
    if !notes.is_empty() {
        tex += &format!("\\par\\smallskip{{\\scriptsize {}\\par}}\n", notes.join("\n"));
    }
    tex
}
