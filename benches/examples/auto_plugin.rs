//! The backend `auto` as a plug-in. Measured beside the built-in one, it shows what the way through
//! the C ABI costs, and whether the harness measures both alike.

#![allow(unsafe_code)]

use std::{ffi::c_void, slice};

use lccp::{Budget, BuildOptions, LccpIndex, PartialWord, memory, with_cells};
use lccp_auto::Auto;
use lccp_plugin::abi::{self, BoundedPair, Description, Pair, Task};

/// The version of the ABI.
#[unsafe(no_mangle)]
pub extern "C" fn lccp_plugin_abi() -> u32 {
    abi::VERSION
}

/// Fills in the functions.
#[unsafe(no_mangle)]
pub extern "C" fn lccp_plugin_describe(plugin: &mut Description) {
    plugin.about.texts[0] = c"auto as a plug-in".as_ptr();
    plugin.functions = abi::Functions {
        prepare: Some(prepare),
        release: Some(free::<PartialWord>),
        build: Some(build),
        destroy: Some(free::<Auto>),
        query: Some(query),
        query_batch: Some(query_batch),
        query_bounded: Some(query_bounded),
        query_bounded_batch: Some(query_bounded_batch),
    };
}

unsafe extern "C" fn prepare(task: *mut Task) -> *mut c_void {
    // SAFETY: the task is valid, and has `size` ranks of `rank_bytes` each.
    let (ranks, width) = unsafe {
        let word = &(*task).word;
        (
            slice::from_raw_parts(word.ranks.cast::<u8>(), word.size * word.rank_bytes),
            word.rank_bytes,
        )
    };
    let word: PartialWord = match width {
        1 => {
            // In huge pages, as the built-in backend has its word.
            let mut bytes = memory::with_capacity(ranks.len()).expect("the word fits twice");
            bytes.extend(ranks);
            PartialWord::from_bytes(bytes, &[0]).expect("the word fits twice")
        }
        2 => ranks
            .as_chunks()
            .0
            .iter()
            .map(|&r| u32::from(u16::from_ne_bytes(r)).checked_sub(1))
            .collect(),
        _ => ranks.as_chunks().0.iter().map(|&r| u32::from_ne_bytes(r).checked_sub(1)).collect(),
    };
    // SAFETY: the task is valid, and the cells stay where they are until the word is released.
    unsafe {
        (*task).text = with_cells!(word, cells => cells.as_ptr().cast());
        (*task).text_bytes = word.len() * word.shape().cell_bytes();
    }
    Box::into_raw(Box::new(word)).cast()
}

unsafe extern "C" fn build(task: *mut Task) -> *mut c_void {
    // SAFETY: the task is valid, and holds what `prepare` returned.
    let (task, word) = unsafe { (&*task, &*(*task).prepared.cast::<PartialWord>()) };
    let options =
        BuildOptions::new().with_threads(task.threads).with_budget(Budget::new(task.memory));
    Auto::new(word, &options)
        .map_or(std::ptr::null_mut(), |index| Box::into_raw(Box::new(index)).cast())
}

unsafe extern "C" fn free<T>(pointer: *mut c_void) {
    // SAFETY: it came from a box of this type.
    drop(unsafe { Box::from_raw(pointer.cast::<T>()) });
}

unsafe extern "C" fn query(index: *mut c_void, i: usize, j: usize) -> usize {
    // SAFETY: the index is what `build` returned.
    unsafe { &*index.cast::<Auto>() }.lccp(i, j)
}

unsafe extern "C" fn query_bounded(index: *mut c_void, i: usize, j: usize, limit: usize) -> usize {
    // SAFETY: the index is what `build` returned.
    unsafe { &*index.cast::<Auto>() }.lccp_bounded(i, j, limit)
}

unsafe extern "C" fn query_batch(
    index: *mut c_void,
    pairs: *const Pair,
    count: usize,
    to: *mut usize,
) {
    // SAFETY: the index is what `build` returned, and both arrays have `count` items.
    unsafe {
        let (pairs, to) =
            (slice::from_raw_parts(pairs, count), slice::from_raw_parts_mut(to, count));
        (*index.cast::<Auto>()).lccp_batch(pairs, to);
    }
}

unsafe extern "C" fn query_bounded_batch(
    index: *mut c_void,
    pairs: *const BoundedPair,
    count: usize,
    to: *mut usize,
) {
    // SAFETY: the index is what `build` returned, and both arrays have `count` items.
    unsafe {
        let (pairs, to) =
            (slice::from_raw_parts(pairs, count), slice::from_raw_parts_mut(to, count));
        (*index.cast::<Auto>()).lccp_bounded_batch(pairs, to);
    }
}
