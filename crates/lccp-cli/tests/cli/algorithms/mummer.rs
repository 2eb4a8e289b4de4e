//! `matches` against MUMmer 3, on the two cholera genomes in the folder that `LCCP_TEST_DATA` names.

use std::{collections::BTreeSet, fs, process::Command};

use super::{Shell, suites::unzip, test_data};

/// The query's record, whether it is reversed, the target's record, the two starts, and the length.
type Found = (String, bool, String, usize, usize, usize);

const ALL: &str = "-maxmatch -b -c";

fn by_mummer(options: &str, target: &str, query: &str) -> BTreeSet<Found> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("target", target), ("query", query)] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let mut mummer = Command::new("mummer");
    mummer.args(format!("{options} -n -F -l 50 target query").split(' ')).current_dir(&folder);
    let output = String::from_utf8(mummer.output().expect("mummer is installed").stdout).unwrap();
    let (mut found, mut header) = (BTreeSet::new(), ("", false));
    for line in output.lines() {
        match Vec::from_iter(line.split_whitespace())[..] {
            [">", name, ref reverse @ ..] => header = (name, !reverse.is_empty()),
            [name, j, i, len] => {
                let [i, j, len] = [i, j, len].map(|number| number.parse::<usize>().unwrap());
                // It counts from 1, and gives the last position on the reverse strand.
                let i = if header.1 { i - len } else { i - 1 };
                found.insert((header.0.into(), header.1, name.into(), i, j - 1, len));
            }
            _ => panic!("{line}"),
        }
    }
    found
}

/// The matches without holes, and those with some.
fn by_lccp(options: &str, target: &str, query: &str) -> [BTreeSet<Found>; 2] {
    let folder = Shell::with(&[("target", target.as_bytes())]);
    let mut found = [BTreeSet::new(), BTreeSet::new()];
    for line in folder.output(&format!("matches target - --min-length 50 {options}"), query).lines()
    {
        let fields = Vec::from_iter(line.split(' '));
        let [i, j, letters, len] = [2, 7, 9, 10].map(|at| fields[at].parse::<usize>().unwrap());
        let one = (fields[0].into(), fields[4] == "-", fields[5].into(), i, j, len);
        assert!(found[usize::from(letters < len)].insert(one), "{line} is listed twice");
    }
    found
}

fn is_within(piece: &Found, whole: &Found) -> bool {
    let diagonal = |&(_, is_reverse, _, i, j, len): &Found| {
        if is_reverse { i + j + len } else { i.wrapping_sub(j) }
    };
    (&piece.0, piece.1, &piece.2, diagonal(piece)) == (&whole.0, whole.1, &whole.2, diagonal(whole))
        && whole.4 <= piece.4
        && piece.4 + piece.5 <= whole.4 + whole.5
}

#[test]
#[ignore = "needs LCCP_TEST_DATA and mummer"]
fn only_holes_make_a_difference() {
    let [target, query] =
        ["o395", "inaba"].map(|name| unzip(test_data(&format!("data/vcholerae_{name}.fa.gz"))));
    let (theirs, [exact, holed]) = (
        by_mummer(ALL, &target, &query),
        by_lccp("--both-strands --stop-at-holes never", &target, &query),
    );
    assert!(exact.is_subset(&theirs));
    let [stopped, none] = by_lccp("--both-strands --stop-at-holes 1", &target, &query);
    assert!(stopped == theirs && none.is_empty());
    let second = &query[query.rfind('>').unwrap()..];
    let [unique, _] = by_lccp("--unique --stop-at-holes 1", &target, second);
    assert!(unique == by_mummer("-mum", &target, second) && !unique.is_empty());
    // Each other match of MUMmer's ends at a hole, and is a piece of one of ours.
    let pieces = &theirs - &exact;
    assert!(pieces.iter().all(|piece| holed.iter().any(|whole| is_within(piece, whole))));
    let with_pieces = |count| {
        let has_so_many =
            |whole: &&Found| pieces.iter().filter(|piece| is_within(piece, whole)).count() == count;
        holed.iter().filter(has_so_many).count()
    };
    assert_eq!([theirs.len(), exact.len(), pieces.len(), holed.len()], [11_459, 11_389, 70, 79]);
    assert_eq!([0, 1, 2].map(with_pieces), [11, 66, 2]);

    let is_kept = |line: &str, letter| line.starts_with('>') || letter != 'N';
    let without_holes =
        |line: &str| String::from_iter(line.chars().filter(|&letter| is_kept(line, letter))) + "\n";
    let query: String = query.lines().map(without_holes).collect();
    assert!(
        by_lccp("--both-strands", &target, &query)
            == [by_mummer(ALL, &target, &query), BTreeSet::new()]
    );
}
