//! The backends and oracles of this workspace. A new one needs only an entry here.

use lccp_auto::{
    AutoBuilder, KangarooBuilder, SampledOracleBuilder, ScanBuilder, SyncOracleBuilder,
    TradeoffBuilder,
};
use lccp_core::{Error, IndexBuilder, Kernel};
use lccp_naive::{NaiveOracleBuilder, QuadraticBuilder, WalkBuilder};
use lccp_sa_rmq::{SaRmqBuilder, Sorter, SuffixArrayOracleBuilder};
use lccp_suffix_dag::{SuffixDagBuilder, SuffixTreeBuilder};

use crate::{BackendEntry, OracleEntry, Registry, Settings, packing::Packing};

impl Registry {
    /// The backends and oracles of this workspace.
    pub fn builtin() -> Self {
        Self { backends: backends(), oracles: oracles() }
    }
}

fn backends() -> Vec<BackendEntry> {
    vec![
        BackendEntry::new("walk", |_, _| Ok(Box::new(WalkBuilder)))
            .with_bounds("O(1)", "O(answer)"),
        BackendEntry::new("quadratic", |_, _| Ok(Box::new(QuadraticBuilder)))
            .with_bounds("O(n²)", "O(1)")
            .with_build_time("O(n²)"),
        BackendEntry::new("suffix-dag", |_, _| Ok(Box::new(SuffixDagBuilder)))
            .with_bounds("O(nh + n)", "O(1)")
            .with_build_time("O(nh + n)"),
        BackendEntry::new("sa-rmq", |settings, registry| {
            Ok(Box::new(SaRmqBuilder { oracle: registry.oracle_from(settings, "sa-rmq")? }))
        })
        .with_bounds("O(nμ + n)", "O(1)")
            .with_build_time("O(nμ + n log n)")
        .with_options(format!("{}, oracle=NAME", sorter_option()))
        .with_variants(other_sorters())
        .with_variants(["oracle=suffix-tree"]),
        BackendEntry::new("scan", |settings, _| packing(scan(settings)?, settings))
            .with_bounds("O(μ)", "O(answer / lanes)")
            .with_build_time("O(n)")
            .with_options(format!("kernel={}, long-block=N, pack=true", alternatives(Kernel::available())))
            .with_variants(Kernel::available().skip(1).map(|kernel| format!("kernel={kernel}")))
            .with_variants(["long-block=2", "pack=true", "pack=true,long-block=2,kernel=portable"]),
        BackendEntry::new("kangaroo", |settings, registry| Ok(Box::new(kangaroo(settings, registry)?)))
            .with_bounds("O(n)", "O(blocks crossed)")
            .with_build_time("O(n log n)")
            .with_options("oracle=NAME, and its options")
            .with_variants(["oracle=sampled,order=3", "oracle=suffix-tree"]),
        BackendEntry::new("tradeoff", |settings, registry| Ok(Box::new(tradeoff(settings, registry)?)))
            .with_bounds("O(nμ / t + n)", "O(t)")
            .with_build_time("O((μ / t + 1) n log n)")
            .with_options("t=N, direct-work=N, oracle=NAME, and its options")
            .with_variants(["t=1,oracle=naive", "t=2,direct-work=0,oracle=sampled,order=2"]),
        BackendEntry::new("auto", |settings, _| packing(auto(settings)?, settings))
            .with_bounds("O(n), within the budget", "O(min(blocks crossed, answer / lanes))")
            .with_build_time("O(n log n)")
            .with_options("tau=N or order=PRIME, complete=true|false, scan-first=N, min-length=N, longest-jump=N, lazy-after=N, and those of scan")
            .with_variants([
                "min-length=0,tau=3,scan-first=0,long-block=2",
                "min-length=0,tau=6,scan-first=3,complete=false,longest-jump=20",
                "min-length=0,tau=13,scan-first=1,lazy-after=1,kernel=portable",
                "min-length=0,order=2,scan-first=0",
                "min-length=0,tau=5,scan-first=1,long-block=3,pack=true",
            ]),
    ]
}

fn oracles() -> Vec<OracleEntry> {
    vec![
        OracleEntry::new("naive", |_, _| Ok(Box::new(NaiveOracleBuilder)))
            .with_bounds("O(1)", "O(answer)"),
        OracleEntry::new("suffix-tree", |_, _| Ok(Box::new(SuffixTreeBuilder)))
            .with_bounds("O(n)", "O(1)")
            .with_build_time("O(n log n)"),
        OracleEntry::new("sa-rmq", |settings, _| {
            Ok(Box::new(SuffixArrayOracleBuilder {
                sorter: settings.take("sorter")?.unwrap_or_default(),
            }))
        })
        .with_bounds("O(n)", "O(1)")
        .with_build_time("O(n log n)")
        .with_options(sorter_option())
        .with_variants(other_sorters()),
        OracleEntry::new("sampled", |settings, _| {
            let sampling = settings.take("order")?;
            Ok(Box::new(SampledOracleBuilder { sampling, longest_jump: longest_jump(settings)? }))
        })
        .with_bounds("O(n / order)", "O(order² / lanes)")
        .with_build_time("O(n log n)")
        .with_options("order=PRIME, longest-jump=N")
        .with_variants(["order=2", "order=3,longest-jump=20", "order=7"]),
        OracleEntry::new("sync", |settings, _| {
            let tau = tau(settings)?.unwrap_or(SyncOracleBuilder::default().tau);
            Ok(Box::new(SyncOracleBuilder { tau, longest_jump: longest_jump(settings)? }))
        })
        .with_bounds("O(n / τ)", "O(τ / lanes)")
        .with_build_time("O(n log n)")
        .with_options("tau=N, longest-jump=N")
        .with_variants(["tau=3", "tau=7,longest-jump=20", "tau=24"]),
    ]
}

fn scan(settings: &mut Settings) -> Result<ScanBuilder, Error> {
    let long_block = count(settings, "long-block", usize::MAX)?;
    Ok(long_block.map(|long_block| ScanBuilder { long_block }).unwrap_or_default())
}

fn packing(
    builder: impl IndexBuilder + 'static,
    settings: &mut Settings,
) -> Result<Box<dyn IndexBuilder>, Error> {
    let packs = settings.take("pack")?.unwrap_or(false);
    Ok(if packs { Box::new(Packing(builder)) } else { Box::new(builder) })
}

fn kangaroo(settings: &mut Settings, registry: &Registry) -> Result<KangarooBuilder, Error> {
    Ok(KangarooBuilder { oracle: registry.oracle_from(settings, "sa-rmq")? })
}

fn tradeoff(settings: &mut Settings, registry: &Registry) -> Result<TradeoffBuilder, Error> {
    Ok(TradeoffBuilder {
        t: count(settings, "t", usize::MAX)?,
        direct_work: settings.take("direct-work")?.unwrap_or(1024),
        kangaroo: kangaroo(settings, registry)?,
    })
}

fn auto(settings: &mut Settings) -> Result<AutoBuilder, Error> {
    let default = AutoBuilder::default();
    let builder = AutoBuilder {
        tau: tau(settings)?,
        sampling: settings.take("order")?,
        complete: settings.take("complete")?.unwrap_or(default.complete),
        scan_first: settings.take("scan-first")?.unwrap_or(default.scan_first),
        min_len: settings.take("min-length")?.unwrap_or(default.min_len),
        longest_jump: longest_jump(settings)?,
        lazy_after: settings.take("lazy-after")?,
        scan: scan(settings)?,
    };
    if builder.tau.is_some() && builder.sampling.is_some() {
        return Err(Error::Invalid("auto takes tau or order, not both".into()));
    }
    Ok(builder)
}

fn tau(settings: &mut Settings) -> Result<Option<usize>, Error> {
    count(settings, "tau", 8192)
}

fn longest_jump(settings: &mut Settings) -> Result<u32, Error> {
    Ok(settings.take("longest-jump")?.unwrap_or(u32::MAX))
}

/// The option `key`, which is a whole number from 1 to `most`.
fn count(settings: &mut Settings, key: &str, most: usize) -> Result<Option<usize>, Error> {
    let Some(value) = settings.take::<String>(key)? else { return Ok(None) };
    let count = value.parse().ok().filter(|count| (1..=most).contains(count));
    let range =
        if most == usize::MAX { "of at least 1".into() } else { format!("from 1 to {most}") };
    let cause = format!("bad value {value:?} for option {key}: write a whole number {range}");
    count.map(Some).ok_or(Error::Invalid(cause))
}

fn sorter_option() -> String {
    format!("sorter={}", alternatives(Sorter::ALL.iter()))
}

fn other_sorters() -> impl Iterator<Item = String> {
    Sorter::ALL
        .iter()
        .filter(|&&sorter| sorter != Sorter::default())
        .map(|sorter| format!("sorter={sorter}"))
}

fn alternatives(values: impl Iterator<Item: ToString>) -> String {
    values.map(|value| value.to_string()).collect::<Vec<_>>().join("|")
}
