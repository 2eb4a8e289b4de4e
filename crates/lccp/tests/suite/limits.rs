//! Refusals: positions past the end, budgets, and lengths that cannot be indexed.

use std::panic::{AssertUnwindSafe, catch_unwind};

use lccp::{Budget, BuildOptions, Error, PartialWord, Registry, Shape};

use crate::definition::{BACKENDS, ORACLES};

#[test]
fn a_position_past_the_end_is_an_error_and_never_an_answer() {
    let word = PartialWord::from_text("ab?ab?ab?ab?ab?ab?ab");
    for builder in BACKENDS.iter() {
        let index = builder.build(&word, &BuildOptions::new()).unwrap();
        for (i, j) in [(21, 0), (0, 21), (21, 21), (usize::MAX, 1)] {
            assert_eq!(index.try_lccp(i, j), Err(Error::Position { position: i.max(j), len: 20 }));
            let single = catch_unwind(AssertUnwindSafe(|| index.lccp(i, j)));
            let batch = catch_unwind(AssertUnwindSafe(|| index.lccp_batch(&[(i, j)], &mut [0])));
            assert!(single.is_err() && batch.is_err(), "{} answered ({i}, {j})", builder.name());
        }
    }
}

#[test]
fn a_table_over_the_budget_is_refused_with_its_size() {
    let word = PartialWord::from_text(&"ab?".repeat(1000));
    let options = BuildOptions::new().with_budget(Budget::new(1 << 20));
    let outcome = Registry::builtin().backend("sa-rmq").unwrap().build(&word, &options);
    let Err(Error::OverBudget { needed, budget }) = outcome else { panic!("not refused") };
    assert_eq!(budget, 1 << 20);
    assert!((4 * 2000 * 3000..=4 * 2000 * 3000 + 24 * 3000).contains(&needed));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn no_estimate_overflows_or_shrinks_near_the_limits_of_integers() {
    let options = BuildOptions::new().with_budget(Budget::UNLIMITED);
    let lengths =
        [31, 32, 33, 40, 62].into_iter().flat_map(|bits| (1usize << bits) - 2..=(1 << bits) + 1);
    for len in lengths.chain([usize::MAX]) {
        for (blocks, letters) in [(0, 4), (1000, 4), (len / 2, 300), (1, 1 << 30)] {
            let shape = Shape::new(len, blocks, blocks, letters);
            let small = Shape::new(1 << 20, blocks.min(1000), blocks.min(1000), 4);
            let of_backends = BACKENDS
                .iter()
                .map(|b| (b.name(), [small, shape].map(|shape| b.peak_bytes(&shape, &options))));
            let of_oracles = ORACLES
                .iter()
                .map(|o| (o.name(), [small, shape].map(|shape| o.peak_bytes(&shape, &options))));
            for (name, [small, large]) in of_backends.chain(of_oracles) {
                match large {
                    // Past what its samples can number, `auto` is a scan.
                    Ok(_) if name.starts_with("auto") && len > 1 << 33 => {}
                    Ok(bytes) => assert!(bytes >= small.unwrap(), "{name} on {shape:?}"),
                    Err(Error::TooLong { limit, .. }) => assert!(limit < len, "{name}"),
                    Err(other) => panic!("{name}: {other}"),
                }
            }
        }
    }
}

#[test]
fn the_sorters_stop_short_of_2_to_the_31() {
    let builder = Registry::builtin().backend("sa-rmq").unwrap();
    let estimate = |len| builder.peak_bytes(&Shape::new(len, 0, 0, 4), &BuildOptions::new());
    let limit = (1 << 31) - 2;
    assert!(estimate(limit).is_ok());
    assert_eq!(estimate(limit + 1), Err(Error::TooLong { len: limit + 1, limit }));
    for (letters, width) in [(255, 1), (256, 2), (65_536, 3), (1 << 24, 4)] {
        let fits = |len| builder.peak_bytes(&Shape::new(len, 0, 0, letters), &BuildOptions::new());
        assert!(fits(limit / width).is_ok() && fits(limit / width + 1).is_err(), "{letters}");
    }
}
