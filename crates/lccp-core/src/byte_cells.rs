//! Turning bytes into cells. A few different bytes are compared one by one, which the compiler vectorises. That is
//! several times as fast as a table.

/// The most different bytes that are compared one by one.
const FEW: usize = 8;

/// The bytes that are worked on at a time.
const CHUNK: usize = 64;

/// The different bytes, in increasing order.
pub(crate) fn different(bytes: &[u8]) -> Vec<u8> {
    let (mut occurs, mut known) = ([false; 256], Vec::new());
    let list = |occurs: &[bool; 256]| {
        Vec::from_iter((0..=u8::MAX).filter(|&byte| occurs[usize::from(byte)]))
    };
    let (chunks, rest) = bytes.as_chunks::<CHUNK>();
    for chunk in chunks {
        let is_few = known.len() <= FEW;
        let is_known = || renamed(chunk, known.iter().map(|&byte| (byte, u8::MAX)));
        // A comparison of arrays would be a call.
        if is_few && is_known().iter().fold(u8::MAX, |all, flag| all & flag) != 0 {
            continue;
        }
        chunk.iter().for_each(|&byte| occurs[usize::from(byte)] = true);
        if is_few {
            known = list(&occurs);
        }
    }
    rest.iter().for_each(|&byte| occurs[usize::from(byte)] = true);
    list(&occurs)
}

/// Replaces each of at most 255 `letters` by its number from 1, and any other byte by 0.
pub(crate) fn renumber(bytes: &mut [u8], letters: &[u8]) {
    rename(bytes, &Vec::from_iter(letters.iter().copied().zip(1..=u8::MAX)));
}

/// Replaces each byte by its new name, or by 0 if it has none.
pub(crate) fn rename(bytes: &mut [u8], names: &[(u8, u8)]) {
    let mut table = [0u8; 256];
    names.iter().for_each(|&(old, new)| table[usize::from(old)] = new);
    let (chunks, rest) =
        if names.len() <= FEW { bytes.as_chunks_mut() } else { (&mut [][..], bytes) };
    chunks.iter_mut().for_each(|chunk| *chunk = renamed(chunk, names.iter().copied()));
    rest.iter_mut().for_each(|byte| *byte = table[usize::from(*byte)]);
}

/// The new name of each byte, or 0 if it has none.
#[inline(always)]
fn renamed(chunk: &[u8; CHUNK], names: impl Iterator<Item = (u8, u8)>) -> [u8; CHUNK] {
    let mut result = [0; CHUNK];
    for (old, new) in names {
        for (result, &byte) in result.iter_mut().zip(chunk) {
            *result |= u8::from(byte == old).wrapping_neg() & new;
        }
    }
    result
}

#[test]
fn few_and_many_bytes_get_their_ranks() {
    for count in [1, FEW, FEW + 1, 40] {
        // Each byte first occurs in a later chunk than the one before.
        let given =
            Vec::from_iter((0..3001).map(|at: usize| 200 - (at % (1 + at / 70).min(count)) as u8));
        let all = different(&given);
        assert!(all.iter().copied().eq(201 - count as u8..=200), "{count}");
        let mut cells = given.clone();
        renumber(&mut cells, &all[1..]);
        assert!(cells.iter().zip(&given).all(|(&cell, &byte)| cell == byte - all[0]), "{count}");
    }
}
