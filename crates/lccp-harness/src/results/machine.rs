//! The machine that a run was made on.

use std::{env::consts, fs, num::NonZero, thread};

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Machine {
    pub cpu: String,
    pub cpu_features: Vec<String>,
    pub cores: usize,
    pub memory_bytes: Option<u64>,
    pub system: String,
    /// Linux's setting for transparent huge pages, which moves the cost of a cache miss.
    pub huge_pages: Option<String>,
}

impl Machine {
    pub fn this() -> Self {
        let (cpu, memory_bytes, kernel): (Option<String>, _, String) = cfg_select! {
            target_os = "linux" => {{
                use procfs::{CpuInfo, Current, Meminfo};
                (
                    CpuInfo::current().ok().and_then(|info| Some(info.model_name(0)?.into())),
                    Meminfo::current().ok().map(|info| info.mem_total),
                    rustix::system::uname().release().to_string_lossy().into(),
                )
            }}
            _ => Default::default(),
        };
        let huge_pages = fs::read_to_string("/sys/kernel/mm/transparent_hugepage/enabled").ok();
        Self {
            cpu: cpu.unwrap_or(consts::ARCH.into()),
            cpu_features: cpu_features().into_iter().map(String::from).collect(),
            cores: thread::available_parallelism().map_or(1, NonZero::get),
            memory_bytes,
            system: format!("{} {} {kernel}", consts::ARCH, consts::OS).trim().into(),
            huge_pages: huge_pages.and_then(|all| Some(all.split(['[', ']']).nth(1)?.into())),
        }
    }
}

fn cpu_features() -> Vec<&'static str> {
    #[allow(unused_macros)]
    macro_rules! present {
        ($detect:ident: $($name:tt)*) => {
            [$(($name, std::arch::$detect!($name))),*].iter().filter(|f| f.1).map(|f| f.0).collect()
        };
    }
    cfg_select! {
        target_arch = "x86_64" => {
            present!(is_x86_feature_detected:
                "sse4.2" "popcnt" "bmi2" "avx2" "avx512f" "avx512bw" "avx512vl" "avx512vbmi2")
        }
        target_arch = "aarch64" => { present!(is_aarch64_feature_detected: "neon" "sve" "sve2") }
        _ => { Vec::new() }
    }
}
