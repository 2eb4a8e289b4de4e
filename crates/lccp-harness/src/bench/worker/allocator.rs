//! What glibc's allocator can tell and do. The functions are looked up at run time, since other C
//! libraries lack them, and `mallinfo2` came only with glibc 2.33.

#![allow(unsafe_code)]

use std::{
    ffi::{CStr, c_int, c_void},
    mem,
};

fn lookup(name: &CStr) -> Option<*mut c_void> {
    // SAFETY: the name is a C string, and the call changes nothing.
    Some(unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) }).filter(|found| !found.is_null())
}

/// Gives freed pages back to the system, so that their next use shows in the resident set.
pub(super) fn release_freed() {
    if let Some(trim) = lookup(c"malloc_trim") {
        // SAFETY: this is the type of `malloc_trim`, which leaves live blocks alone.
        unsafe { mem::transmute::<*mut c_void, unsafe extern "C" fn(usize) -> c_int>(trim)(0) };
    }
}

/// The bytes of all live blocks.
pub(super) fn live_bytes() -> Option<u64> {
    /// `struct mallinfo2`.
    #[repr(C)]
    struct Counts([usize; 10]);
    const IN_MAPPED_BLOCKS: usize = 4;
    const IN_HEAP_BLOCKS: usize = 7;
    let report = lookup(c"mallinfo2")?;
    // SAFETY: this is the type of `mallinfo2`, which only reads.
    let Counts(counts) =
        unsafe { mem::transmute::<*mut c_void, unsafe extern "C" fn() -> Counts>(report)() };
    Some((counts[IN_MAPPED_BLOCKS] + counts[IN_HEAP_BLOCKS]) as u64)
}
