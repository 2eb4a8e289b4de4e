//! The `lccp` command from file to answer, and queries among identical reads.
//!
//! The chromosome is `data/human_chrX_70M.fa.gz` in the folder that `LCCP_TEST_DATA` names. The
//! command is the one that `LCCP_BIN` names, or else a release build of this checkout.

use std::{
    env,
    fs::{self, File},
    io::{BufRead, BufReader, BufWriter, Write, sink},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    sync::LazyLock,
};

use lccp::{
    BuildOptions, Registry,
    io::{self, PairList, ReadOptions, RecordIndex, Source},
};
use lccp_auto::Auto;
use lccp_benches::{Run, uniform};

const CHROMOSOME_LEN: usize = 69_999_930;
/// One answers the whole length, and one starts in the 3.1 million holes of the centromere.
const FEW_PAIRS: [(usize, usize); 4] =
    [(0, 0), (100_000, 200_000), (58_700_000, 30_000_000), (69_999_000, 5)];
const MANY_PAIRS: usize = 20_000_000;

static LCCP: LazyLock<PathBuf> = LazyLock::new(|| {
    env::var_os("LCCP_BIN").map(PathBuf::from).unwrap_or_else(|| {
        succeed(Command::new(env!("CARGO")).args(["build", "--release", "--package", "lccp-cli"]));
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("../release/lccp")
    })
});

fn main() {
    let mut run = Run::from_args();
    identical_reads(&mut run);
    match env::var_os("LCCP_TEST_DATA") {
        Some(folder) => {
            let chromosome = Path::new(&folder).join("data/human_chrX_70M.fa.gz");
            few_pairs(&mut run, &chromosome);
            many_pairs(&mut run, &chromosome);
        }
        None => eprintln!("The chromosome is left out, since LCCP_TEST_DATA is not set."),
    }
    run.finish();
}

/// The same pairs, within the first 100 reads, so that both files meet the cache alike. A query
/// that ran past the end of its record would compare a thousand times more in the larger one.
fn identical_reads(run: &mut Run) {
    const READ: &str = "ACGTTGCANGGATCCATTACAGCTAAGTCCGATGCATTGACCGTAGCTAGGCTTAACGGATCAGTTCAGGCA";
    let reads = uniform(100, 10_000);
    for backend in ["walk", "scan", "auto"] {
        let [few, many] = [100, 100_000].map(|count| {
            let fasta = Source::from_bytes("reads", format!(">read\n{READ}\n").repeat(count));
            let document = io::read(fasta, &ReadOptions::new()).unwrap();
            let builder = Registry::builtin().backend(backend).unwrap();
            let options = BuildOptions::new().with_threads(1);
            let index = lccp::Index::new(document, builder, &options).unwrap();
            let (i, j): (Vec<_>, Vec<_>) = reads.iter().map(|&(a, b)| ((a, 0), (b, 0))).unzip();
            let mut answers = vec![READ.len(); reads.len()];
            let timing = run.time("reads", &format!("{backend}/{count}"), reads.len(), || {
                index.lccp_batch_into(&i, &j, &mut answers).unwrap();
            });
            assert!(answers.iter().all(|&answer| answer == READ.len()));
            timing
        });
        let what = format!("A query of `{backend}` among 100,000 identical reads");
        run.ratio((&what, many), ("Among 100 reads", few));
    }
}

fn few_pairs(run: &mut Run, chromosome: &Path) {
    let pairs = write_pairs("few-pairs", &FEW_PAIRS);
    let gzip = run.time("few-pairs", "gzip", 1, || {
        succeed(Command::new("gzip").arg("-dc").arg(chromosome));
    });
    let [auto, scan] = ["auto", "scan"].map(|backend| {
        let mut command = query(chromosome, &pairs);
        command.args(["--backend", backend]);
        run.time("few-pairs", backend, 1, || succeed(&mut command))
    });
    run.ratio(("Four pairs on the chromosome", auto), ("`gzip -dc`", gzip));
    run.ratio(("Four pairs on the chromosome", auto), ("`--backend scan`", scan));
    if let Some(bytes) = peak_bytes(chromosome) {
        let symbols = ("One byte per symbol", CHROMOSOME_LEN as u64);
        run.size_ratio(("The peak memory of that command", bytes), symbols);
    }
}

fn many_pairs(run: &mut Run, chromosome: &Path) {
    let pairs = write_pairs("many-pairs", &uniform(CHROMOSOME_LEN, MANY_PAIRS));
    let [one, two] = ["1", "2"].map(|threads| {
        let mut command = query(chromosome, &pairs);
        command.args(["--threads", threads]);
        run.time("many-pairs", threads, MANY_PAIRS, || succeed(&mut command))
    });
    run.ratio(("Each of 20 million pairs, on one thread", one), ("Two threads", two));

    let document = io::read(Source::open(chromosome).unwrap(), &ReadOptions::new()).unwrap();
    let index = Auto::new(document.word(), &BuildOptions::new().with_lazy(true)).unwrap();
    let list = PairList::new(RecordIndex::new(&index, document.records()));
    let [one, two] = [1, 2].map(|threads| {
        run.time("list-alone", &threads.to_string(), MANY_PAIRS, || {
            list.with_threads(threads).answer(Source::open(&pairs).unwrap(), sink()).unwrap()
        })
    });
    run.ratio(("The same without reading the chromosome", one), ("Two threads", two));
    fs::remove_file(pairs).unwrap();
}

/// The high-water mark that Linux keeps, read while the command waits for more pairs.
fn peak_bytes(chromosome: &Path) -> Option<u64> {
    let mut command = query(chromosome, Path::new("-"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut pairs = child.stdin.take().unwrap();
    FEW_PAIRS.iter().for_each(|(i, j)| writeln!(pairs, "{i} {j}").unwrap());
    let answers = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(answers.take(FEW_PAIRS.len()).count(), FEW_PAIRS.len());
    let status = fs::read_to_string(format!("/proc/{}/status", child.id()));
    drop(pairs);
    assert!(child.wait().unwrap().success());
    let kibibytes: u64 =
        status.ok()?.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes << 10)
}

fn write_pairs(name: &str, pairs: &[(usize, usize)]) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let mut file = BufWriter::new(File::create(&path).unwrap());
    pairs.iter().for_each(|(i, j)| writeln!(file, "{i}\t{j}").unwrap());
    file.flush().unwrap();
    path
}

fn query(word: &Path, pairs: &Path) -> Command {
    let mut command = Command::new(&*LCCP);
    command.arg("query").arg(word).arg("--pairs").arg(pairs);
    command
}

fn succeed(command: &mut Command) {
    assert!(command.stdout(Stdio::null()).status().unwrap().success(), "{command:?}");
}
