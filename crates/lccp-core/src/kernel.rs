//! The choice of vector instructions.

/// The vector code for one instruction set. A value exists only for a kernel that this CPU can run.
///
/// All kernels give the same answers. The default is the fastest, and
/// [`BuildOptions::with_kernel`](crate::BuildOptions::with_kernel) chooses another.
///
/// ```
/// use lccp_core::Kernel;
///
/// assert_eq!(Kernel::available().next(), Some(Kernel::default()));
/// assert_eq!(Kernel::available().last(), Some("portable".parse()?));
/// # Ok::<(), lccp_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(InstructionSet);

/// The instructions that a [`Kernel`] may use. The unsafe vector code relies on these lists.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InstructionSet {
    /// AVX-512 BW, DQ and VL, and all of `Avx2`.
    #[cfg(target_arch = "x86_64")]
    Avx512,
    /// AVX2, BMI1, BMI2, LZCNT and POPCNT.
    #[cfg(target_arch = "x86_64")]
    Avx2,
    /// SSE2 or NEON, which every CPU of its architecture has.
    #[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
    Baseline,
    /// Machine words.
    Portable,
}

impl Kernel {
    /// The kernels that this CPU can run, from the fastest to the slowest.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let has_avx2 = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        #[cfg(target_arch = "x86_64")]
        let has_avx512 = has_avx2
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl");
        let sets = [
            #[cfg(target_arch = "x86_64")]
            has_avx512.then_some(InstructionSet::Avx512),
            #[cfg(target_arch = "x86_64")]
            has_avx2.then_some(InstructionSet::Avx2),
            #[cfg(any(
                target_arch = "x86_64",
                all(target_arch = "aarch64", target_endian = "little")
            ))]
            Some(InstructionSet::Baseline),
            Some(InstructionSet::Portable),
        ];
        sets.into_iter().flatten().map(Self)
    }

    /// One of `avx512`, `avx2`, `sse2`, `neon` and `portable`.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => "avx512",
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Baseline => "sse2",
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            InstructionSet::Baseline => "neon",
            InstructionSet::Portable => "portable",
        }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn instructions(self) -> InstructionSet {
        self.0
    }
}

/// The fastest kernel that this CPU can run.
impl Default for Kernel {
    fn default() -> Self {
        Self::available().next().expect("every CPU runs the portable kernel")
    }
}

crate::by_name!(Kernel, "kernel for this CPU", Self::available());
