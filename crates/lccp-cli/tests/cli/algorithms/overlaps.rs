use super::{METHODS, PAPER, output};

#[track_caller]
fn numbers(command: &str, word: &str) -> String {
    output(&format!("{command} -"), word).lines().collect::<Vec<_>>().join(", ")
}

#[test]
fn the_example_of_the_paper() {
    for method in METHODS {
        let of_paper = |command| numbers(&format!("{command} --method {method}"), PAPER);
        assert_eq!(of_paper("prefix-table"), "13, 0, 8, 1, 4, 4, 7, 4, 0, 0, 3, 0, 1");
        assert_eq!(of_paper("periods"), "6, 10, 12, 13");
        assert_eq!(of_paper("periods --strong"), "6, 10, 12, 13");
        assert_eq!(of_paper("borders"), "1, 3, 7");
    }
}

#[test]
fn weak_and_strong_periods_differ() {
    assert_eq!(numbers("periods", "ab?bcb"), "2, 6");
    assert_eq!(numbers("periods --strong", "ab?bcb"), "6");
}

#[test]
fn the_shortest_words() {
    for (command, of_one) in [("prefix-table", "1"), ("periods", "1"), ("borders", "")] {
        assert_eq!(numbers(&format!("{command} --format text"), ""), "");
        assert_eq!(numbers(command, "?"), of_one);
    }
}

#[test]
fn each_of_several_records_is_named() {
    let records = ">a\nACN\n>empty\n>b x\nacgac\n";
    assert_eq!(numbers("prefix-table", records), "a 3, a 0, a 1, b 5, b 0, b 0, b 2, b 0");
    assert_eq!(numbers("periods", records), "a 2, a 3, b 3, b 5");
    assert_eq!(numbers("borders --record b", records), "2");
}

#[test]
fn ambiguity_codes_are_ordinary_letters() {
    assert_eq!(numbers("borders", ">r\nATCCRU"), "");
}

#[test]
fn many_records_keep_their_order() {
    let record = |number: usize| format!(">r{number}\n{}C{0}\n", "A".repeat(1 + number % 200));
    let records: String = (0..2000).map(record).collect();
    let borders =
        |number: usize| (1..2 + number % 200).map(move |len| format!("r{number} {len}\n"));
    assert!(
        output("borders - --threads 3", records) == (0..2000).flat_map(borders).collect::<String>()
    );
}

#[test]
fn every_backend_gives_the_same_table() {
    let word = format!("{}x{}", "ab?".repeat(100), "a?c".repeat(40));
    let expected = numbers("prefix-table --method compare", &word);
    for backend in lccp::Registry::builtin().backends() {
        let command = format!("prefix-table --method jump --backend {}", backend.name());
        assert_eq!(numbers(&command, &word), expected, "{command}");
    }
}
