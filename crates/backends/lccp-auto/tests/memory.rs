//! No build takes more of the heap than its builder has said. The file has one test, since the
//! allocator counts for the whole process.

#![allow(unsafe_code)]

use std::{
    alloc::{GlobalAlloc, Layout, System},
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use lccp_auto::{AutoBuilder, Sampling};
use lccp_core::{BuildOptions, IndexBuilder, PartialWord};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

struct Counting {
    live: AtomicUsize,
    peak: AtomicUsize,
}

impl Counting {
    fn grow(&self, bytes: usize) {
        self.peak.fetch_max(self.live.fetch_add(bytes, Relaxed) + bytes, Relaxed);
    }
}

// SAFETY: every call is passed on to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.grow(layout.size());
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.live.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        self.live.fetch_sub(layout.size(), Relaxed);
        self.grow(size);
        // SAFETY: the caller's promise.
        unsafe { System.realloc(block, layout, size) }
    }
}

#[global_allocator]
static HEAP: Counting = Counting { live: AtomicUsize::new(0), peak: AtomicUsize::new(0) };

/// The lists of the threads' work and the like, which no estimate counts.
const SLACK: u64 = 16 << 10;

#[test]
fn the_peak_stays_within_the_estimate_and_holds_no_copy_of_the_word() {
    const LEN: usize = 3_000_000;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let genome: Vec<u8> = (0..300_000).map(|_| rng.random_range(1..=4)).collect();
    let repeated = |period: usize| genome[..period].iter().copied().cycle().take(LEN);
    let words: [(&str, Vec<u8>); _] = [
        ("copies", repeated(300_000).collect()),
        (
            "scattered holes",
            repeated(300_000).map(|cell| cell * u8::from(rng.random_bool(0.8))).collect(),
        ),
        ("nearly too many samples", repeated(260).collect()),
        ("too many samples", repeated(130).collect()),
        ("many runs", (0..LEN).map(|at| 1 + u8::from(at % 1000 == 0)).collect()),
    ];
    let cover = AutoBuilder { sampling: Sampling::new(61).ok(), ..AutoBuilder::default() };
    for (name, bytes) in words {
        let word = PartialWord::from_bytes(bytes, &[0]).unwrap();
        for (builder, threads) in
            [(&AutoBuilder::default(), 1), (&AutoBuilder::default(), 3), (&cover, 1)]
        {
            let options = BuildOptions::new().with_threads(threads);
            let estimate = builder.peak_bytes(word.shape(), &options).unwrap();
            let before = HEAP.live.load(Relaxed);
            HEAP.peak.store(before, Relaxed);
            builder.build(&word, &options).unwrap();
            let peak = (HEAP.peak.load(Relaxed) - before) as u64;
            assert!(peak <= estimate + SLACK, "{name}, {threads} threads: {peak} for {estimate}");
            assert!(peak < LEN as u64 * 4 / 5, "{name}, {threads} threads: {peak}");
        }
    }
}
