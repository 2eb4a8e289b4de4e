//! The report as LaTeX: a file for each table and plot, and a document that shows them all.

use super::{
    figures::{self, Section},
    growth, ranking,
    tables::{self, Line, Table},
    tex::{breakable, escaped, small_print},
    text,
};
use crate::results::{Measured, Mode, Results};

/// About so many characters of a table fit across a page.
const ACROSS: usize = 125;
/// A column with a longer text is set as a paragraph of this width.
const WIDEST: usize = 26;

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
        let remark = if run.is_complete() { "" } else { "; the run was not finished" };
        document.text += &format!("{}{remark}\\par\n", breakable(&text::conditions(run)));
        document
            .text
            .extend(text::provenance(run).iter().map(|line| small_print(&breakable(line))));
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
        for (nth, plot) in plots.iter().enumerate() {
            // A page can break between two rows of plots only if they are paragraphs.
            self.text += if nth > 0 && nth % 2 == 0 { "\\par\n" } else { "" };
            let name = format!("{}.plot.tex", plot.name);
            self.text += &format!("\\lccpplot{{{name}}}{{{}}}\n", escaped(&plot.caption));
            self.files.push((name, plot.pgfplots.clone()));
        }
        let [workload] = workloads else {
            let growth = growth::table(workloads);
            return growth.iter().for_each(|t| self.add(format!("{stem}.growth"), table(t)));
        };
        self.add(format!("{stem}.build"), table(&tables::build(workload)));
        for mode in Mode::ALL {
            let tables = tables::queries(workload, &workload.sets, mode);
            for (part, ending) in tables.iter().zip(["", "-ratios"]) {
                self.add(format!("{stem}.{}{ending}", mode.name()), table(part));
            }
        }
    }
}

/// As many `tabular`s for booktabs as its columns need, with the notes of its lines under them.
fn table(Table { header, lines, absent }: &Table) -> String {
    let shown = Vec::from_iter(
        lines.iter().filter(|line| line.cells.iter().any(|cell| !cell.0.is_empty())),
    );
    let texts = |column: usize| {
        let cell = move |line: &&Line| match column {
            0 => (line.label.clone(), String::new()),
            _ => line.cells[column - 1].clone(),
        };
        [(header[column].clone(), String::new())].into_iter().chain(shown.iter().map(cell))
    };
    let width = |column| {
        texts(column).map(|(a, b)| a.chars().count() + b.chars().count()).max().unwrap_or(0)
    };
    let tabular = |columns: &Vec<usize>| {
        let kind = |&column: &usize| match (width(column) > WIDEST, column) {
            (true, _) => format!("p{{{}em}}", WIDEST / 2),
            (false, 0) => "l".into(),
            (false, _) => "r".into(),
        };
        let mut rows = vec![Vec::new(); 1 + shown.len()];
        for &column in columns {
            let is_paragraph = width(column) > WIDEST;
            for (row, (figure, aside)) in rows.iter_mut().zip(texts(column)) {
                let aside =
                    (!aside.is_empty()).then(|| format!("\\,{{\\scriptsize {}}}", escaped(&aside)));
                let start = if is_paragraph {
                    format!("\\raggedright {}", breakable(&figure))
                } else {
                    escaped(&figure)
                };
                row.push(start + &aside.unwrap_or_default());
            }
        }
        let rows = Vec::from_iter(rows.iter().map(|row| row.join(" & ") + " \\tabularnewline\n"));
        let (kinds, body) = (String::from_iter(columns.iter().map(kind)), rows[1..].concat());
        format!(
            "\\begin{{tabular}}{{{kinds}}}\n\\toprule\n{}\\midrule\n{body}\\bottomrule\n\\end{{tabular}}\n",
            rows[0]
        )
    };
    // A ratio and a bound stay beside the figure that they belong to.
    let columns = Vec::from_iter(1..header.len());
    let groups =
        columns.chunk_by(|_, &next| header[next].starts_with('÷') || header[next] == "bound");
    let room =
        |columns: &[usize]| columns.iter().map(|&at| width(at).min(WIDEST) + 2).sum::<usize>();
    let mut parts = Vec::<Vec<usize>>::new();
    for group in groups {
        match parts.last_mut().filter(|part| room(part) + room(group) <= ACROSS) {
            Some(part) => part.extend(group),
            None => parts.push([&[0], group].concat()),
        }
    }
    let notes = lines.iter().filter(|line| !line.note.is_empty());
    let notes =
        notes.map(|line| format!("{}: {}.", line.label, line.note)).chain(text::absences(absent));
    let notes = Vec::from_iter(notes.map(|note| breakable(&note))).join("\n");
    Vec::from_iter(parts.iter().map(tabular)).join("\n\\medskip\n")
        + &if notes.is_empty() { notes } else { small_print(&notes) }
}
