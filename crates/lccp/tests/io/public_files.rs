//! Other projects' test files, in the folder that `LCCP_TEST_DATA` names.

use std::{env, fs, path::Path};

use lccp::io::ReadOptions;

use crate::read_as;

#[test]
#[ignore = "needs LCCP_TEST_DATA"]
fn each_is_read_or_refused_as_its_table_says() {
    let folder =
        Path::new(&env::var_os("LCCP_TEST_DATA").expect("LCCP_TEST_DATA is set")).join("formats");
    let table = fs::read_to_string(folder.join("formats.tsv")).unwrap();
    assert!(table.lines().count() > 30);
    for row in table.lines().skip(1) {
        let [file, _, valid, records, length, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("a short row: {row}");
        };
        let read = read_as(file, fs::read(folder.join(file)).unwrap(), &ReadOptions::new());
        match (valid, read) {
            ("yes" | "dialect", Ok(document)) => {
                // The table has no counts for one file: two proteins, among comments.
                let expected =
                    if records == "-" { "2 112".into() } else { format!("{records} {length}") };
                assert_eq!(
                    format!("{} {}", document.records().len(), document.word().len()),
                    expected,
                    "{file}"
                );
                assert!(document.rules().format().is_sequence(), "{file}");
            }
            ("no" | "dialect", Err(error)) => assert!(error.line().is_some(), "{error}"),
            (_, read) => panic!("{file} is {valid}, and gave {read:?}"),
        }
    }
}
