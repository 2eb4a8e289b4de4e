//! The `NAME[:key=value,…]` syntax.

use lccp::Registry;

#[test]
fn a_bad_name_or_option_is_refused_with_its_cause() {
    for (spec, cause) in [
        ("sa_rmq", "unknown backend \"sa_rmq\"; choose one of: "),
        ("", "unknown backend"),
        ("scan:", "not of the form key=value"),
        ("scan:avx2", "not of the form key=value"),
        ("scan:kernel=mmx", "portable"),
        ("scan:long-block=0", "\"0\" for option long-block: write a whole number of at least 1"),
        ("walk:t=1", "it takes: kernel"),
        ("sa-rmq:sorter=quick", "divsufsort"),
        ("sa-rmq:oracle=tree", "unknown oracle \"tree\""),
        ("sa-rmq:oracle=naive,sorter=divsufsort", "unknown option \"sorter\""),
        ("sa-rmq:oracle=naive,oracle=naive", "given twice"),
    ] {
        let error = Registry::builtin().backend(spec).err().expect(spec).to_string();
        assert!(error.contains(cause), "{spec}: {error}");
    }
}

#[test]
fn a_builder_goes_by_the_text_that_makes_it_again() {
    let spec = "sa-rmq:oracle=sa-rmq,sorter=divsufsort";
    assert_eq!(Registry::builtin().backend(spec).unwrap().name(), spec);
}
