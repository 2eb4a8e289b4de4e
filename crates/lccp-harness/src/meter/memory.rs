//! The memory of a build.

use std::hint::black_box;

use lccp::{Budget, memory};

use super::allocator;

/// The allocator gives a block of this size back to the system, and learns nothing from it.
const LEAST_WARMED: u64 = 40 << 20;

/// Touches and frees the memory that a build is about to take.
///
/// The build still pays for its page faults. But in a virtual machine a page that has long lain
/// free also faults in the host, which can make a large table ten times slower.
pub(crate) fn warm_memory(bytes: u64) {
    if bytes < 1 << 20 || !reset_peak() {
        return;
    }
    let bytes = bytes.max(LEAST_WARMED).min(Budget::available().bytes() / 2);
    if let Ok(mut block) = memory::zeroed::<u8>(bytes as usize) {
        block.iter_mut().step_by(4096).for_each(|byte| *byte = 1);
        black_box(block);
    }
}

/// The resident bytes of this process.
#[derive(Clone, Copy)]
pub(crate) struct Resident {
    #[cfg_attr(not(unix), allow(dead_code))]
    pub total: u64,
    peak: u64,
    data: u64,
    code: u64,
    stack: u64,
}

impl Resident {
    /// `None` outside Linux.
    pub fn now() -> Option<Self> {
        cfg_select! {
            target_os = "linux" => {
                let status = procfs::process::Process::myself().ok()?.status().ok()?;
                let sizes = [status.vmrss?, status.vmhwm?, status.rssanon?, status.rssfile?, status.vmstk?];
                let [total, peak, data, code, stack] = sizes.map(|kibibytes| kibibytes * 1024);
                Some(Self { total, peak, data, code, stack })
            }
            _ => None,
        }
    }
}

/// Sets the peak resident size to the present one, and says whether that can be done here.
fn reset_peak() -> bool {
    cfg_select! {
        target_os = "linux" => {
            use procfs::process::{ClearRefs, Process};
            Process::myself().and_then(|own| own.clear_refs(ClearRefs::PeakRSS)).is_ok()
        }
        _ => false,
    }
}

/// The result of `make`, and the bytes by which it has left the process larger.
pub(crate) fn kept_by<T>(make: impl FnOnce() -> T) -> (T, Option<u64>) {
    let before = Held::now();
    (make(), before.growth())
}

/// The memory that this process holds.
pub(super) struct Held {
    resident: Option<Resident>,
    /// The bytes of the allocator's live blocks.
    live: Option<u64>,
}

impl Held {
    pub fn now() -> Self {
        allocator::release_freed();
        Self { resident: Resident::now(), live: allocator::live_bytes() }
    }

    /// The allocator's count is exact, but misses static arrays, `mmap` and other allocators, and has
    /// room that was never touched. So the resident set decides where the two clearly differ. The stack
    /// is no part of what is kept.
    pub fn growth(&self) -> Option<u64> {
        const RESIDENT_NOISE: u64 = 256 << 10;
        let now = Self::now();
        let live = now.live.zip(self.live).map(|(after, before)| after.saturating_sub(before));
        let resident = now.resident.zip(self.resident).map(|(after, before)| {
            after.data.saturating_sub(before.data + after.stack.saturating_sub(before.stack))
        });
        let differs =
            |&bytes: &u64| live.is_none_or(|live| bytes.abs_diff(live) > live / 4 + RESIDENT_NOISE);
        resident.filter(differs).or(live)
    }
}

/// The resident data at the start of a build.
pub(crate) struct Peak(Option<u64>);

impl Peak {
    pub fn start() -> Self {
        // Otherwise the build could reuse pages that are resident already, and they would not count.
        allocator::release_freed();
        Self(reset_peak().then(Resident::now).flatten().map(|own| own.data))
    }

    /// The peak of the whole process since then, and the part of it that the build has added.
    pub fn bytes(&self) -> [Option<u64>; 2] {
        let now = Resident::now();
        // The pages of code that the build ran are no part of the index.
        let added = now.zip(self.0).map(|(now, data)| now.peak.saturating_sub(data + now.code));
        [now.map(|now| now.peak), added]
    }
}
