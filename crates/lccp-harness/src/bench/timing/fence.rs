//! A barrier against speculation.

#![allow(unsafe_code)]

/// Starts nothing that follows until all that came before is done, if the CPU has an instruction for that.
#[inline(always)]
pub(super) fn fence() {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the instruction touches no memory, and SSE2 is part of x86-64.
    unsafe {
        std::arch::x86_64::_mm_lfence();
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: the instruction changes no memory and no register.
    unsafe {
        std::arch::asm!("isb", options(nostack, preserves_flags));
    }
}
