//! `check --replay` on several files, and on a folder of regression cases.

use super::Shell;

/// It sorts only words of up to three letters rightly. It counts its starts in the file `starts`.
const SORTER: &str = "echo >> starts; lccp solve --problem suffix-array | tr 3 2";

fn with_folder() -> Shell {
    let shell = Shell::new().and("sort.sh", SORTER);
    shell.run("mkdir -p cases/older empty && touch cases/.keep && echo Notes > cases/README.md", 0);
    shell.write("cases/a.txt", "2\n1\n7\n2\n7 7\nlccp-problem suffix-array\n");
    shell.write("cases/older/b.txt", "1\n3\n2 1 3\nlccp-problem suffix-array\n");
    shell
}

#[test]
fn each_file_of_a_folder_is_replayed_in_its_own_run_for_the_problem_that_it_names() {
    let shell = with_folder();
    let check = "lccp check --timeout 3600 --external 'sh sort.sh' --json 2>text";
    shell.expect(&format!("{check} --replay cases"), 0, r#""cases":3,"#);
    assert_eq!(shell.text("starts").len(), 2);
    shell.expect(&format!("{check} --replay cases/a.txt --replay cases/older"), 0, r#""cases":3,"#);
    shell.expect("lccp check --replay cases", 0, "divsufsort");

    shell.expect("lccp check --replay empty", 2, "the folder empty holds no case");
    shell.expect("lccp check --replay cases --save cases/a.txt", 2, "is also an input");
    shell.write("cases/c.txt", "1 1 7 lccp-problem runs");
    shell.expect("lccp check --replay cases", 2, "cases/c.txt, line 1: these cases were saved for");
}

#[test]
fn a_replay_names_the_failing_file_and_shrinks_only_for_save() {
    let shell = with_folder();
    shell.write("cases/long.txt", format!("1 40 {} lccp-problem suffix-array", "5 ".repeat(40)));
    let check = "lccp check --timeout 3600 --external 'sh sort.sh' --replay cases";
    let text = shell.expect(check, 1, "  in cases/long.txt\n");
    assert!(text.contains("(n = 40,") && text.contains("--replay cases/long.txt\n"), "{text}");
    assert!(shell.text("starts").len() <= 5);

    shell.expect(&format!("{check} --save small.txt"), 1, "--replay small.txt\n");
    assert!(shell.text("small.txt").starts_with("1\n4\n"));
}
