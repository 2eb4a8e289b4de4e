//! Order, early ends and panics, on any number of threads.

use std::{panic::catch_unwind, sync::mpsc};

use lccp_kernels::threads;

#[test]
fn results_keep_their_order_however_many_a_job_has() {
    for count in [1, 2, 7] {
        let (work, mut got) = (|job: usize| (0..job % 13).map(move |at| (job, at)), Vec::new());
        let take = |result| {
            got.push(result);
            Ok::<_, ()>(())
        };
        threads::in_order(count, 0..500, work, take).unwrap();
        assert!(got.into_iter().eq((0..500).flat_map(work)));
    }
}

#[test]
fn a_failure_ends_the_run_while_its_jobs_still_wait_for_input() {
    let (sender, jobs) = mpsc::channel();
    (0..3).for_each(|job| sender.send(job).unwrap());
    let take = |result| if result < 10 { Ok(()) } else { Err(result) };
    assert_eq!(threads::in_order(2, jobs.into_iter(), |job| job.., take), Err(10));
    drop(sender);
}

#[test]
fn a_panic_in_a_job_or_in_their_source_is_passed_on() {
    let bomb = |job: usize| if job == 50 { panic!("planted") } else { [job] };
    let take = |_| Ok::<_, ()>(());
    assert!(catch_unwind(|| threads::in_order(3, 0.., bomb, take)).is_err());
    assert!(catch_unwind(|| threads::in_order(3, (0..).map(bomb), |job| job, take)).is_err());
}

#[test]
fn an_error_on_any_thread_is_returned() {
    let work = |item| if item == 70 { Err(item) } else { Ok(()) };
    assert_eq!([1, 4].map(|count| threads::try_for_each(count, 0..100, work)), [Err(70); 2]);
}
