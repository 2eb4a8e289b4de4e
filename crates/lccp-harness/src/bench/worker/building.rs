//! The time and the peak memory of a build.

use std::{fs, hint::black_box, time::Instant};

use lccp::{Budget, memory};

use super::Measurement;
use crate::proc;

/// The allocator gives a block of this size back to the system, and learns nothing from it.
const LEAST_WARMED: u64 = 40 << 20;

/// Touches and frees the memory that a build is about to take.
///
/// The build still pays for its page faults. But in a virtual machine a page that has long lain
/// free also faults in the host, which can make a large table ten times slower.
pub(super) fn warm_memory(bytes: u64) {
    if bytes < 1 << 20 || !reset_peak() {
        return;
    }
    let bytes = bytes.max(LEAST_WARMED).min(Budget::available().bytes() / 2);
    if let Ok(mut block) = memory::zeroed::<u8>(bytes as usize) {
        block.iter_mut().step_by(4096).for_each(|byte| *byte = 1);
        black_box(block);
    }
}

/// Sets the peak resident size to the present one, and says whether that can be done here.
fn reset_peak() -> bool {
    fs::write("/proc/self/clear_refs", "5").is_ok()
}

impl Measurement {
    /// Takes the time and the peak memory of a build.
    pub(super) fn watch<T>(&mut self, build: impl FnOnce() -> T) -> T {
        let status = |field| proc::bytes(&proc::read("self/status"), field);
        let before = reset_peak().then(|| status("RssAnon")).flatten();
        let start = Instant::now();
        let built = build();
        self.build_ns = Some(start.elapsed().as_nanos() as f64);
        self.process_peak_bytes = status("VmHWM");
        // The pages of code that the build ran are no part of the index.
        let other = before.zip(status("RssFile")).map(|(data, code)| data + code);
        self.peak_bytes = self.process_peak_bytes.zip(other).map(|(a, b)| a.saturating_sub(b));
        built
    }
}
