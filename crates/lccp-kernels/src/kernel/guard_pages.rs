//! Runs the kernels on cells that touch unreadable pages, so that a read past either end crashes.

use super::group::{Pass, WideProbe};
use super::*;
use crate::batch::{Cursor, Members};

/// One readable page between two that are not.
struct Guarded {
    start: *mut u8,
    page: usize,
}

impl Guarded {
    fn new() -> Self {
        // SAFETY: a new anonymous mapping aliases nothing, and its middle page is within it.
        unsafe {
            let page = libc::sysconf(libc::_SC_PAGESIZE) as usize;
            let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
            let start = libc::mmap(std::ptr::null_mut(), 3 * page, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(start, libc::MAP_FAILED);
            let access = libc::PROT_READ | libc::PROT_WRITE;
            assert_eq!(libc::mprotect(start.byte_add(page), page, access), 0);
            Self { start: start.cast(), page }
        }
    }

    fn filled<C: Cell>(&mut self, cell: C) -> &[C] {
        // SAFETY: the middle page is readable and writable for as long as `self` is borrowed.
        let bytes = unsafe { std::slice::from_raw_parts_mut(self.start.add(self.page), self.page) };
        let cells = bytemuck::cast_slice_mut(bytes);
        cells.fill(cell);
        cells
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        // SAFETY: this is the whole mapping, and no borrow of it is left.
        unsafe { libc::munmap(self.start.cast(), 3 * self.page) };
    }
}

fn stay_within<C: Cell>(cell: C) {
    let mut page = Guarded::new();
    let cells = page.filled(cell);
    let n = cells.len();
    for (len, kernel) in (0..=n).flat_map(|len| Kernel::available().map(move |k| (len, k))) {
        let (head, tail) = (&cells[..len], &cells[n - len..]);
        for (a, b) in [(head, tail), (tail, head), (tail, cells), (cells, tail)] {
            assert_eq!([kernel.compatible_prefix(a, b), kernel.equal_prefix(a, b)], [len; 2]);
        }
    }
    for (start, kernel) in (0..=n).flat_map(|at| Kernel::available().map(move |k| (at, k))) {
        let (queries, answers) = (&[(start, 0), (0, start)], &mut [0; 2]);
        kernel.run(WideProbe::<C, _, true> { cells, queries, answers, lines: 3 });
        assert_eq!(*answers, [(n - start).min(192 / size_of::<C>()); 2]);
        for limit in [1, 100, n] {
            let cursors = &mut [Cursor::new(n, start, 0, limit), Cursor::new(n, 0, start, limit)];
            let (members, spans) = (Members::first(2), &mut [n; _]);
            kernel.run(Pass::<C, true> { cells, cursors, spans, members, most: n });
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
