use lccp_core::{Cells, PartialWord};
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus as Rng};

use super::*;
use lccp_kernels::Kernel;
use lccp_kernels::bits::count_holes;

/// The completion of `bytes`, in which 0 is the hole and the letters are 1, 2, and so on.
fn completed(bytes: &[u8], spacing: usize, threads: usize) -> Vec<u8> {
    completed_by(Kernel::default(), bytes, spacing, threads)
}

fn completed_by(kernel: Kernel, bytes: &[u8], spacing: usize, threads: usize) -> Vec<u8> {
    let word = PartialWord::from_bytes(bytes.to_vec(), &[0]).unwrap();
    let Cells::U8(cells) = word.cells() else { panic!() };
    let text = complete(cells, word.shape(), spacing, kernel, threads).unwrap();
    let filled = text.read(0..bytes.len(), &mut vec![0; bytes.len()]).to_vec();
    assert!(bytes.iter().zip(&filled).all(|(&cell, &fill)| cell == 0 || cell == fill));
    filled
}

/// Copies of a random genome, each with an insertion of its own.
fn shifted_copies(rng: &mut Rng, genome: usize, copies: usize) -> Vec<u8> {
    let genome: Vec<u8> = (0..genome).map(|_| rng.random_range(1..=4)).collect();
    let copy = |_| {
        let (before, after) = genome.split_at(rng.random_range(0..genome.len()));
        [before, &[3, 1, 2], after].concat()
    };
    (0..copies).flat_map(copy).collect()
}

fn scattered(rng: &mut Rng, original: &[u8], share: f64) -> Vec<u8> {
    original.iter().map(|&cell| if rng.random_bool(share) { 0 } else { cell }).collect()
}

#[test]
fn repetitive_words_come_back_nearly_whole() {
    const LEN: usize = 300_000;
    let mut rng = Rng::seed_from_u64(2);
    let unit: Vec<u8> = (0..10_007).map(|_| rng.random_range(1..=4)).collect();
    let golden = |at: usize| (at as f64 * 0.618_033_988_749_895) as usize;
    let families: [(&str, &dyn Fn(usize) -> u8); 4] = [
        ("period 3", &|at| 1 + (at % 3) as u8),
        ("copies", &|at| unit[at % unit.len()]),
        ("Fibonacci", &|at| 1 + (golden(at + 2) - golden(at + 1)) as u8),
        ("Thue–Morse", &|at| 1 + (at.count_ones() % 2) as u8),
    ];
    for (name, letter) in families {
        let original: Vec<u8> = (0..LEN).map(letter).collect();
        for (blocks, block_len) in [(32, 100), (1000, 16), (15_000, 1)] {
            let (mut bytes, mut rng) = (original.clone(), Rng::seed_from_u64(1));
            let starts: Vec<_> = (0..blocks).map(|_| rng.random_range(200..LEN - 200)).collect();
            starts.iter().for_each(|&start| bytes[start..][..block_len].fill(0));
            let filled = completed(&bytes, 384, 1);
            let is_wrong = |&&at: &&usize| filled[at..][..block_len] != original[at..][..block_len];
            let wrong = starts.iter().filter(is_wrong).count();
            assert!(wrong <= blocks / 1000, "{name}: {wrong} of {blocks} blocks");
        }
    }
}

#[test]
fn scattered_holes_in_shifted_copies_are_filled_and_none_wrongly() {
    let mut rng = Rng::seed_from_u64(3);
    let original = shifted_copies(&mut rng, 60_000, 8);
    for share in [0.1, 0.3] {
        let filled = completed(&scattered(&mut rng, &original, share), 384, 2);
        assert!(filled.iter().zip(&original).all(|(&fill, &letter)| fill == 0 || fill == letter));
        let open = filled.iter().filter(|&&fill| fill == 0).count();
        assert!(open < original.len() / 2000, "{open} holes are left of a share of {share}");
    }
}

#[test]
fn neither_the_threads_nor_the_kernel_change_the_filling() {
    let mut rng = Rng::seed_from_u64(4);
    let mut original = shifted_copies(&mut rng, 700, 20);
    (0..200).for_each(|_| original[rng.random_range(0..14_000)] = rng.random_range(1..=4));
    let bytes = scattered(&mut rng, &original, 0.2);
    let alone = completed(&bytes, 20, 1);
    assert!(count_holes(&alone) < count_holes(&bytes) / 2);
    assert!((2..5).all(|threads| completed(&bytes, 20, threads) == alone));
    assert!(Kernel::available().all(|kernel| completed_by(kernel, &bytes, 20, 1) == alone));
}

#[test]
fn every_way_of_reading_gives_the_same_cells() {
    let mut rng = Rng::seed_from_u64(5);
    let mut cells = scattered(&mut rng, &[1; 3000], 0.4);
    cells[300..1400].fill(1);
    cells[2000..2600].fill(0);
    let mut text = Completion::unfilled(&cells[..], Kernel::default(), 2).unwrap();
    text.fills.fill_with(|| if rng.random_bool(0.99) { 1 } else { rng.random_range(0..3) });
    let mut fills = text.fills.iter();
    let whole: Vec<u8> =
        cells.iter().map(|&c| if c == 0 { *fills.next().unwrap() } else { c }).collect();
    let (mut buffer, mut comparer) = ([0; 3000], Comparer::new(&text));
    for i in 0..=3000 {
        let (j, len) = (rng.random_range(0..=3000), rng.random_range(0..2000));
        assert_eq!(text.get(i), whole.get(i).copied());
        assert_eq!(text.read(i..i + len, &mut buffer), &whole[i..3000.min(i + len)]);
        let equal = whole[i..].iter().zip(&whole[j..]).take_while(|(a, b)| a == b).count();
        assert_eq!(comparer.equal_prefix(i, j, len), equal.min(len));
    }
}
