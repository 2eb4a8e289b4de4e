//! How each name is drawn. Marker and dashes tell lines apart without their colour.

use crate::results::{Measured, Role, Row};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::report) struct Style {
    pub colour: &'static str,
    pub dashes: &'static str,
    pub marker: Marker,
    pub filled: bool,
}

/// An SVG path around the origin, and the nearest mark of pgfplots with its angle.
pub(in crate::report) type Marker = (&'static str, &'static str, i32);

const CIRCLE: Marker = ("M-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0z", "*", 0);
const SQUARE: Marker = ("M-3-3h6v6h-6z", "square*", 0);
const UP: Marker = ("M0-4.2L3.8 2.8h-7.6z", "triangle*", 0);
const DOWN: Marker = ("M0 4.2L3.8-2.8h-7.6z", "triangle*", 180);
const DIAMOND: Marker = ("M0-4.3L3.7 0L0 4.3L-3.7 0z", "diamond*", 0);
const CROSS: Marker = ("M-3.2-3.2L3.2 3.2M-3.2 3.2L3.2-3.2", "x", 0);
const PLUS: Marker = ("M-4 0h8M0-4v8", "+", 0);
const BOWTIE: Marker = ("M-3.2-3.2h6.4L-3.2 3.2h6.4z", "pentagon*", 0);
const RIGHT: Marker = ("M4.2 0L-2.8 3.8v-7.6z", "triangle*", 270);
const LEFT: Marker = ("M-4.2 0L2.8 3.8v-7.6z", "triangle*", 90);
const DOT: Marker = ("M-1.2 0a1.2 1.2 0 1 0 2.4 0a1.2 1.2 0 1 0-2.4 0z", "|", 0);

const fn style(colour: &'static str, dashes: &'static str, marker: Marker, filled: bool) -> Style {
    Style { colour, dashes, marker, filled }
}

const FLOOR: Style = style("#767676", "1.5 3", DOT, true);
const SORTER: Style = style("#4d4d4d", "9 3 1.5 3", DOT, true);

/// The built-in names look the same in every report, so that plots can stand side by side.
const KNOWN: [(&str, Style); 12] = [
    ("auto", style("#d5400b", "none", CIRCLE, true)),
    ("scan", style("#0072b2", "6 3", SQUARE, false)),
    ("sa-rmq", style("#009e73", "none", UP, true)),
    ("kangaroo", style("#d99000", "8 3 2 3", DIAMOND, false)),
    ("tradeoff", style("#c2599b", "3 2", DOWN, false)),
    ("suffix-dag", style("#3aa6dd", "none", CROSS, false)),
    ("walk", style("#7b5233", "2 2", PLUS, false)),
    ("quadratic", style("#6a3d9a", "10 3", BOWTIE, false)),
    ("sampled", style("#b0124d", "none", DIAMOND, true)),
    ("sync", style("#5a5fb5", "8 3 2 3", SQUARE, true)),
    ("suffix-tree", style("#1f8f9e", "6 3", CIRCLE, false)),
    ("naive", style("#8a7a1c", "2 2", CROSS, false)),
];

const OTHER_COLOURS: [&str; 7] =
    ["#000000", "#4b3fd1", "#5c8a00", "#8c1c13", "#e0609e", "#00595e", "#9c6bff"];
const OTHER_MARKERS: [(Marker, bool); 8] = [
    (SQUARE, true),
    (RIGHT, true),
    (LEFT, false),
    (DOWN, true),
    (BOWTIE, true),
    (UP, false),
    (LEFT, true),
    (RIGHT, false),
];
const OTHER_DASHES: [&str; 3] = ["none", "5 2", "11 3"];

/// Gives every name of a report one style.
pub(in crate::report) struct Styles<'a> {
    others: Vec<&'a str>,
}

impl<'a> Styles<'a> {
    pub fn new(workloads: &[&'a Measured]) -> Self {
        let mut others = Vec::new();
        for row in workloads.iter().flat_map(|workload| &workload.rows) {
            if fixed(row).is_none() && !others.contains(&row.name.as_str()) {
                others.push(row.name.as_str());
            }
        }
        Self { others }
    }

    pub fn of(&self, row: &Row) -> Style {
        fixed(row).unwrap_or_else(|| {
            let nth = self.others.iter().position(|other| *other == row.name).unwrap_or(0);
            let (marker, filled) = OTHER_MARKERS[nth % OTHER_MARKERS.len()];
            let colour = OTHER_COLOURS[nth % OTHER_COLOURS.len()];
            Style { colour, dashes: OTHER_DASHES[nth % OTHER_DASHES.len()], marker, filled }
        })
    }
}

fn fixed(row: &Row) -> Option<Style> {
    let name = row.spec.as_ref().unwrap_or(&row.name);
    match row.role {
        Role::Floor => Some(FLOOR),
        Role::Sorter => Some(SORTER),
        Role::External | Role::Plugin => None,
        _ => KNOWN.iter().find(|(known, _)| *known == name).map(|(_, style)| *style),
    }
}
