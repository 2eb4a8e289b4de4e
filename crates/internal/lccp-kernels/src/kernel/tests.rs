use lccp_core::{Form, Packed, PartialWord};

use super::{baseline::probe_len, *};
use crate::batch::{Cursor, QueryMask};

/// Pairs of different letters that differ in one byte only, or share no bit, or hold zero bytes.
fn conflicting<C: Cell + TryFrom<u32>>() -> Vec<(C, C)> {
    let pairs = [
        (1, 2),
        (0x80, 0x7f),
        (0xff, 0x7f),
        (0x100, 0x200),
        (0x100, 1),
        (0x8000, 0xffff),
        (0x1_0001, 1),
        (1 << 31, 1 << 24),
        (u32::MAX, 1 << 31),
    ];
    let narrow = |(a, b)| Some((C::try_from(a).ok()?, C::try_from(b).ok()?));
    pairs.into_iter().filter_map(narrow).collect()
}

fn every_offset_and_length<C: Cell + TryFrom<u32>>() {
    let letters = conflicting::<C>();
    let lanes = 64 / size_of::<C>();
    // Short lengths in full, then those around the start and the ends of the unrolled loop.
    let lengths = (0..=2 * lanes + 1)
        .chain([8, 12, 16].into_iter().flat_map(|v| v * lanes - 1..=v * lanes + 1));
    for (len, offset) in lengths.flat_map(|len| (0..lanes).map(move |offset| (len, offset))) {
        let (x, y) = letters[(len + offset) % letters.len()];
        // Cells outside the slices conflict, so that a read past either end shows.
        let (mut left, mut right) = (vec![x; len + 2 * lanes], vec![y; len + 2 * lanes]);
        let (a, b) = (&mut left[offset..][..len], &mut right[offset * 7 % lanes..][..len]);
        b.fill(x);
        for stop in (0..len).rev() {
            b[stop] = y;
            Kernel::available()
                .for_each(|kernel| assert_eq!(crate::equal_prefix(kernel, a, b), stop, "{kernel}"));
            b[stop] = x;
        }
        Kernel::available()
            .for_each(|kernel| assert_eq!(crate::equal_prefix(kernel, a, b), len, "{kernel}"));
        a.iter_mut().step_by(3).for_each(|cell| *cell = C::HOLE);
        b.iter_mut().step_by(5).for_each(|cell| *cell = C::HOLE);
        for stop in (0..=len).rev() {
            if stop < len {
                (a[stop], b[stop]) = (x, y);
            }
            for kernel in Kernel::available() {
                assert_eq!(
                    crate::compatible_prefix(kernel, a, b),
                    stop,
                    "{kernel}, length {len}, offset {offset}"
                );
            }
        }
    }
}

#[test]
fn every_kernel_finds_the_first_mismatch_at_every_offset_and_length() {
    every_offset_and_length::<u8>();
    every_offset_and_length::<u16>();
    every_offset_and_length::<u32>();
}

#[test]
fn a_hole_is_a_letter_for_equality() {
    let (mut a, b) = ([1u8; 200], [1u8; 200]);
    a[150] = 0;
    for kernel in Kernel::available() {
        assert_eq!(
            (crate::equal_prefix(kernel, &a, &b), crate::compatible_prefix(kernel, &a, &b[1..])),
            (150, 199)
        );
    }
}

fn pass_of<C: Cell + TryFrom<u32>>() {
    for ((x, y), kernel) in
        conflicting::<C>().into_iter().flat_map(|pair| Kernel::available().map(move |k| (pair, k)))
    {
        for stop in 0..200 {
            let mut cells = [x; 600];
            (cells[stop / 2], cells[stop]) = (C::HOLE, y);
            let (cursors, spans) = (&mut [Cursor::new(600, 0, 300, 170); 3], &mut [100; _]);
            spans[1] = 1000;
            let members = QueryMask::first(2);
            let outcome = super::run(
                kernel,
                group::Pass::<_, true> { cells: &cells[..], cursors, spans, members, most: 150 },
            );
            assert_eq!(
                cursors.map(|cursor| cursor.i),
                [stop.min(100), stop.min(150), 0],
                "{kernel}"
            );
            assert!(outcome.open.eq((0..2).filter(|&at| stop >= [100, 150][at])), "{kernel}");
            assert!(outcome.unfinished.eq((stop >= 150).then_some(1)), "{kernel}");
        }
    }
}

#[test]
fn a_pass_ends_at_a_mismatch_a_span_or_its_own_length() {
    pass_of::<u8>();
    pass_of::<u16>();
    pass_of::<u32>();
}

fn probe_of<C: Cell + TryFrom<u32>>() {
    let (len, (x, y)) = (probe_len::<C>(), conflicting::<C>()[0]);
    let mut cells = vec![x; 2 * len];
    assert_eq!(probe::<C, true>(&cells, 0, len), Some(len));
    assert_eq!(probe::<C, true>(&cells, len + 1, 0), None);
    assert_eq!(probe::<C, true>(&cells, 0, usize::MAX), None);
    assert_eq!(probe::<C, true>(&cells[..len - 1], 0, 0), None);
    for stop in (0..len).rev() {
        cells[stop] = C::HOLE;
        assert_eq!(probe::<C, false>(&cells, 0, len), Some(stop));
        assert_eq!(probe::<C, true>(&cells, 0, len), Some(stop + 1));
        cells[stop] = y;
    }
}

#[test]
fn the_probe_finds_the_first_mismatch_and_stays_within_the_word() {
    probe_of::<u8>();
    probe_of::<u16>();
    probe_of::<u32>();
}

#[test]
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
fn neon_is_the_default_on_arm() {
    assert_eq!(Kernel::default().name(), "neon");
}

#[test]
fn values_are_counted_up_to_the_first_greater_one() {
    let values = [65_527, 65_527, 0, 1, 2, 3, 5, 8, 13, 21, 34, 55, 0, 0, 89, 0];
    assert_eq!(
        [65_526, 65_527, 7, 55, 89].map(|most| leading_at_most(&values, most)),
        [0, 2, 7, 14, 16]
    );
}

/// Two copies of one sequence of four letters, the second of which starts at `second`.
fn two_copies(second: usize) -> Vec<u8> {
    let copy = |len: usize| (0..len).map(|at| 1 + (at * at / 5 % 31 % 4) as u8);
    copy(second).chain(copy(700)).collect()
}

/// Compares every way of matching the packed `bytes` at `i` and `j` with the definition.
fn assert_packed_matches(bytes: &[u8], i: usize, j: usize) {
    let word = PartialWord::from_bytes(bytes.to_vec(), &[0]).unwrap();
    let word = word.packed_within(usize::MAX).unwrap();
    let Form::Packed(packed) = word.form() else { panic!("it has few letters") };
    let pairs = || bytes[i..].iter().zip(&bytes[j..]);
    let compatible = pairs().take_while(|(a, b)| a.compatible(**b)).count();
    let equal = pairs().take_while(|(a, b)| a == b).count();
    for (kernel, span) in Kernel::available()
        .flat_map(|k| [0, 1, 255, 256, 999].map(|span| (k, span.min(pairs().len()))))
    {
        assert_eq!(
            packed.prefix::<true>(kernel, i, j, span),
            compatible.min(span),
            "{kernel} {i} {j}"
        );
        assert_eq!(packed.prefix::<false>(kernel, j, i, span), equal.min(span), "{kernel} {i} {j}");
    }
    assert!(
        packed.probe::<true>(i, j).is_none_or(|matched| matched == compatible.min(Packed::WINDOW))
    );
}

#[test]
fn every_kernel_compares_codes_holes_and_rare_letters_at_every_offset() {
    for (second, at) in (700..704).flat_map(|second| (4..600).map(move |at| (second, at))) {
        // Each pair stands at one offset of both copies. The cells from 5 on are rare letters.
        let pairs =
            [(1, 2), (3, 1), (0, 2), (3, 0), (0, 0), (5, 1), (1, 5), (5, 5), (5, 6), (0, 5)];
        let (a, b) = pairs[(at / 4 + second) % pairs.len()];
        let mut bytes = two_copies(second);
        bytes[at..at + 1 + at % 3].fill(a);
        bytes[second + at] = b;
        assert_packed_matches(&bytes, at % 4, second + at % 4);
        assert_packed_matches(&bytes, at - at.min(at % 37), second + at - at.min(at % 37));
    }
}
