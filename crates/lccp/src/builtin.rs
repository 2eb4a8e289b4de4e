//! The backends and oracles of this workspace. A new one needs only an entry here.

use std::str::FromStr;

use lccp_auto::{
    AutoBuilder, KangarooBuilder, SampledOracleBuilder, SyncOracleBuilder, TradeoffBuilder,
};
use lccp_auto::{Kernel, ScanBuilder};
use lccp_core::Error;
use lccp_naive::{NaiveOracleBuilder, QuadraticBuilder, WalkBuilder};
use lccp_sa_rmq::{SaRmqBuilder, Sorter, SuffixArrayOracleBuilder};
use lccp_suffix_dag::{SuffixDagBuilder, SuffixTreeBuilder};

use crate::{BackendEntry, OracleEntry, Registry, Settings};

pub(crate) fn backends() -> Vec<BackendEntry> {
    vec![
        BackendEntry::new("walk", |_, _| Ok(Box::new(WalkBuilder::default())))
            .with_bounds("O(1)", "O(answer)"),
        BackendEntry::new("quadratic", |_, _| Ok(Box::new(QuadraticBuilder::default())))
            .with_bounds("O(n²)", "O(1)"),
        BackendEntry::new("suffix-dag", |_, _| Ok(Box::new(SuffixDagBuilder::default())))
            .with_bounds("O(nh + n)", "O(1)"),
        BackendEntry::new("sa-rmq", |settings, registry| {
            Ok(Box::new(
                SaRmqBuilder::default().with_oracle(registry.oracle_from(settings, "sa-rmq")?),
            ))
        })
        .with_bounds("O(nμ + n)", "O(1)")
        .with_options(format!("{}, oracle=NAME", sorter_option()))
        .with_variants(other_sorters())
        .with_variants(["oracle=suffix-tree"]),
        BackendEntry::new("scan", |settings, _| Ok(Box::new(scan(settings)?)))
            .with_bounds("O(μ)", "O(answer / lanes)")
            .with_options(format!("kernel={}, long-block=N", alternatives(Kernel::available())))
            .with_variants(Kernel::available().skip(1).map(|kernel| format!("kernel={kernel}")))
            .with_variants(["long-block=2"]),
        BackendEntry::new("kangaroo", |settings, registry| {
            Ok(Box::new(KangarooBuilder::default().with_oracle(registry.oracle_from(settings, "sa-rmq")?)))
        })
        .with_bounds("O(n)", "O(blocks crossed)")
        .with_options("oracle=NAME, and its options")
        .with_variants(["oracle=sampled,order=3", "oracle=suffix-tree"]),
        BackendEntry::new("tradeoff", |settings, registry| Ok(Box::new(tradeoff(settings, registry)?)))
            .with_bounds("O(nμ / t + n)", "O(t)")
            .with_options("t=N, direct-work=N, oracle=NAME, and its options")
            .with_variants(["t=1,oracle=naive", "t=2,direct-work=0,oracle=sampled,order=2"]),
        BackendEntry::new("auto", |settings, _| Ok(Box::new(auto(settings)?)))
            .with_bounds("O(n), within the budget", "O(min(blocks crossed, answer / lanes))")
            .with_options("tau=N or order=PRIME, complete=true|false, scan-first=N, min-length=N, longest-jump=N, lazy-after=N, and those of scan")
            .with_variants([
                "min-length=0,tau=3,scan-first=0,long-block=2",
                "min-length=0,tau=6,scan-first=3,complete=false,longest-jump=20",
                "min-length=0,tau=13,scan-first=1,lazy-after=1,kernel=portable",
                "min-length=0,order=2,scan-first=0",
            ]),
    ]
}

pub(crate) fn oracles() -> Vec<OracleEntry> {
    vec![
        OracleEntry::new("naive", |_, _| Ok(Box::new(NaiveOracleBuilder::default())))
            .with_bounds("O(1)", "O(answer)"),
        OracleEntry::new("suffix-tree", |_, _| Ok(Box::new(SuffixTreeBuilder::default())))
            .with_bounds("O(n)", "O(1)"),
        OracleEntry::new("sa-rmq", |settings, _| {
            Ok(Box::new(settings.apply(
                "sorter",
                SuffixArrayOracleBuilder::default(),
                SuffixArrayOracleBuilder::with_sorter,
            )?))
        })
        .with_bounds("O(n)", "O(1)")
        .with_options(sorter_option())
        .with_variants(other_sorters()),
        OracleEntry::new("sampled", |settings, _| {
            let builder = settings.apply(
                "order",
                SampledOracleBuilder::default(),
                SampledOracleBuilder::with_sampling,
            )?;
            Ok(Box::new(settings.apply(
                "longest-jump",
                builder,
                SampledOracleBuilder::with_longest_jump,
            )?))
        })
        .with_bounds("O(n / order)", "O(order² / lanes)")
        .with_options("order=PRIME, longest-jump=N")
        .with_variants(["order=2", "order=3,longest-jump=20", "order=7"]),
        OracleEntry::new("sync", |settings, _| {
            let builder =
                settings.apply("tau", SyncOracleBuilder::default(), |builder, Tau(tau)| {
                    builder.with_tau(tau)
                })?;
            Ok(Box::new(settings.apply(
                "longest-jump",
                builder,
                SyncOracleBuilder::with_longest_jump,
            )?))
        })
        .with_bounds("O(n / τ)", "O(τ / lanes)")
        .with_options("tau=N, longest-jump=N")
        .with_variants(["tau=3", "tau=7,longest-jump=20", "tau=24"]),
    ]
}

fn scan(settings: &mut Settings) -> Result<ScanBuilder, Error> {
    let builder = settings.apply("kernel", ScanBuilder::default(), ScanBuilder::with_kernel)?;
    settings.apply_count("long-block", builder, ScanBuilder::with_long_block)
}

fn tradeoff(settings: &mut Settings, registry: &Registry) -> Result<TradeoffBuilder, Error> {
    let builder = settings.apply_count("t", TradeoffBuilder::default(), TradeoffBuilder::with_t)?;
    let builder = settings.apply("direct-work", builder, TradeoffBuilder::with_direct_work)?;
    Ok(builder.with_oracle(registry.oracle_from(settings, "sa-rmq")?))
}

fn auto(settings: &mut Settings) -> Result<AutoBuilder, Error> {
    let builder = match (settings.take("tau")?, settings.take("order")?) {
        (None, None) => AutoBuilder::default(),
        (Some(Tau(tau)), None) => AutoBuilder::default().with_tau(tau),
        (None, Some(sampling)) => AutoBuilder::default().with_sampling(sampling),
        _ => return Err(Error::Invalid("auto takes tau or order, not both".into())),
    };
    let builder = settings.apply("complete", builder, AutoBuilder::with_completion)?;
    let builder = settings.apply("scan-first", builder, AutoBuilder::with_scan_first)?;
    let builder = settings.apply("min-length", builder, AutoBuilder::with_min_len)?;
    let builder = settings.apply("longest-jump", builder, AutoBuilder::with_longest_jump)?;
    let builder = settings.apply("lazy-after", builder, AutoBuilder::with_lazy_after)?;
    Ok(builder.with_scan(scan(settings)?))
}

/// The value of an option `tau`.
struct Tau(usize);

impl FromStr for Tau {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let tau = text.parse().ok().filter(|tau| (1..=8192).contains(tau));
        tau.map(Self).ok_or("write a whole number from 1 to 8192")
    }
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
