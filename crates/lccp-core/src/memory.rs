//! Large arrays, for backends and readers: allocation that fails with an error, and cache hints.
//!
//! On Linux these arrays ask for huge pages, which cut both the cost of the first touch and the
//! TLB misses of random reads.

#![allow(unsafe_code)]

use crate::Error;

/// `len` zeros. The system supplies the pages at first touch.
pub fn zeroed<T: bytemuck::Zeroable>(len: usize) -> Result<Vec<T>, Error> {
    let items = bytemuck::allocation::try_zeroed_vec(len).map_err(|()| refused::<T>(len))?;
    advise_huge_pages(&items);
    Ok(items)
}

/// An empty vector with room for `capacity` items.
pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(|_| refused::<T>(capacity))?;
    advise_huge_pages(&items);
    Ok(items)
}

/// Makes room for `additional` more items, in amortised constant time an item.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, additional: usize) -> Result<(), Error> {
    if items.capacity() - items.len() < additional { grow(items, additional) } else { Ok(()) }
}

#[cold]
fn grow<T>(items: &mut Vec<T>, additional: usize) -> Result<(), Error> {
    // Doubling may be refused where a smaller step still fits.
    items
        .try_reserve(additional)
        .or_else(|_| items.try_reserve_exact(additional.max(items.len() / 16)))
        .map_err(|_| refused::<T>(items.len().saturating_add(additional)))?;
    advise_huge_pages(items);
    Ok(())
}

/// Starts loading `items[index]` into the cache. An index out of range is harmless.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, whatever the address, and SSE is part of x86-64.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults, whatever the address, and changes no register.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    let _ = address;
}

fn refused<T>(len: usize) -> Error {
    Error::OutOfMemory { bytes: (len as u64).saturating_mul(size_of::<T>() as u64) }
}

#[cfg(target_os = "linux")]
fn advise_huge_pages<T>(items: &Vec<T>) {
    const HUGE_PAGE: usize = 2 << 20;
    let bytes = items.capacity() * size_of::<T>();
    if bytes < HUGE_PAGE {
        return;
    }
    // SAFETY: `sysconf` only reads a constant. The advice changes neither the content of the pages
    // nor access to them, and a failure only means ordinary pages. It covers every page that the
    // allocation touches: less would split the mapping, and `realloc` would then have to copy.
    unsafe {
        let slack = items.as_ptr().addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let start = items.as_ptr().cast::<u8>().wrapping_sub(slack);
        libc::madvise(start.cast_mut().cast(), bytes + slack, libc::MADV_HUGEPAGE);
    }
}

#[cfg(not(target_os = "linux"))]
fn advise_huge_pages<T>(_: &Vec<T>) {}

/// The bytes of physical memory, and this process's limits on its address space and its data.
#[cfg(unix)]
pub(crate) fn system_limits() -> [Option<u64>; 3] {
    let limit = |resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: `getrlimit` writes only to `limit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        (limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur as _)
    };
    // SAFETY: `sysconf` only reads constants.
    let (pages, page_size) =
        unsafe { (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)) };
    let physical = (pages > 0).then(|| pages as u64 * page_size as u64);
    [physical, limit(libc::RLIMIT_AS), limit(libc::RLIMIT_DATA)]
}

#[cfg(not(unix))]
pub(crate) fn system_limits() -> [Option<u64>; 3] {
    [None; 3]
}
