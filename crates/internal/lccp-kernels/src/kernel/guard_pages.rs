//! Runs the kernels on cells that touch unreadable pages, so that a read past either end crashes.

use std::{ops::Range, sync::Arc};

use lccp_core::{CellCheck, Error, Form, Packed, PartialWord, Shape};
use memmap2::MmapMut;
use rustix::mm::{MprotectFlags, mprotect};

use super::group::{Pass, WideProbe};
use super::{baseline::probe_len, *};
use crate::batch::{Cursor, QueryMask};

/// The middle one of three new pages, filled with `cell`. The other two cannot be read.
fn guarded_page<C: Cell>(cell: C) -> &'static [C] {
    let page = rustix::param::page_size();
    let mut map = MmapMut::map_anon(3 * page).unwrap();
    bytemuck::cast_slice_mut(&mut map).fill(cell);
    let start = map.as_mut_ptr();
    std::mem::forget(map);
    // SAFETY: the map is never unmapped or used again, and the slice has only its readable page.
    unsafe {
        mprotect(start.cast(), page, MprotectFlags::empty()).unwrap();
        mprotect(start.add(2 * page).cast(), page, MprotectFlags::empty()).unwrap();
        bytemuck::cast_slice(std::slice::from_raw_parts(start.add(page), page))
    }
}

fn stay_within<C: Cell>(cell: C) {
    let cells = guarded_page(cell);
    let n = cells.len();
    for (len, kernel) in (0..=n).flat_map(|len| Kernel::available().map(move |k| (len, k))) {
        let head = &cells[..len];
        let tail = &cells[n - len..];
        for (a, b) in [(head, tail), (tail, head), (tail, cells), (cells, tail)] {
            assert_eq!(
                [crate::compatible_prefix(kernel, a, b), crate::equal_prefix(kernel, a, b)],
                [len; 2]
            );
        }
    }
    for (start, kernel) in (0..=n).flat_map(|at| Kernel::available().map(move |k| (at, k))) {
        let (queries, answers) = (&[(start, 0), (0, start)], &mut [0; 2]);
        super::run(kernel, WideProbe::<_, _, true> { cells, queries, answers, lines: 3 });
        assert_eq!(*answers, [(n - start).min(192 / size_of::<C>()); 2]);
        for limit in [1, 100, n] {
            let cursors = &mut [Cursor::new(n, start, 0, limit), Cursor::new(n, 0, start, limit)];
            let (members, spans) = (QueryMask::first(2), &mut [n; _]);
            super::run(kernel, Pass::<_, true> { cells, cursors, spans, members, most: n });
            assert_eq!([cursors[0].j, cursors[1].i], [limit.min(n - start); 2]);
        }
    }
    for (i, j) in (0..=n).flat_map(|at| [(at, 0), (0, at)]) {
        let fitting = Some(probe_len::<C>()).filter(|len| i.max(j) + len <= n);
        assert_eq!(probe::<C, true>(cells, i, j), fitting);
    }
}

#[test]
fn no_kernel_and_no_probe_reads_outside_its_cells() {
    stay_within(1u8);
    stay_within(1u16);
    stay_within(1u32);
}

struct Intact;

impl CellCheck for Intact {
    fn check(&self, _: Range<usize>) -> Result<(), Error> {
        Ok(())
    }

    fn contradiction(&self) -> Error {
        unreachable!("the shape is right")
    }
}

#[test]
fn no_kernel_and_no_probe_reads_outside_the_codes_and_their_padding() {
    let codes = guarded_page(0u8);
    let n = 4 * (codes.len() - Packed::PADDING) + 3;
    let shape = Shape::new(n, 0, 0, 1);
    let word =
        PartialWord::from_saved_codes(codes, Vec::new(), vec![7], shape, Arc::new(Intact)).unwrap();
    let Form::Packed(cells) = word.form() else { panic!("it has codes") };
    let starts = (0..300).chain(n - 1500..=n);
    for (start, kernel) in starts.flat_map(|at| Kernel::available().map(move |k| (at, k))) {
        let room = n - start;
        assert_eq!(cells.prefix::<true>(kernel, start, 0, room), room);
        let (queries, answers) = (&[(start, 0), (0, start)], &mut [0; 2]);
        super::run(kernel, WideProbe::<_, _, true> { cells, queries, answers, lines: 3 });
        assert_eq!(*answers, [room.min(768); 2]);
        assert!(
            cells.probe::<true>(start, 0).is_none_or(|matched| matched == Packed::WINDOW.min(room))
        );
    }
    assert_eq!(cells.probe::<true>(0, 1), Some(Packed::WINDOW));
    assert_eq!([n + 1, usize::MAX].map(|j| cells.probe::<true>(0, j)), [None; 2]);
}
