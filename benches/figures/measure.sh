#!/usr/bin/env bash
# Measures all that docs/figures.md shows, and keeps the result files in a folder.
#
#   benches/figures/measure.sh FOLDER [PART...]
#
# It needs a quiet machine with 24 GB, the Debian packages bowtie, e-mem, g++, libdivsufsort-dev, libsdsl-dev,
# mummer, seqkit and time, and the real files in $LCCP_TEST_DATA/data. With no PART it runs them all, in about 80 minutes.
# The part `peers` also needs $LCCP_PEERS, a file of subjects that lists lce_sss and LCEW as plug-ins.
# The part `minima` needs $LCCP_RMQ_PEERS, which is such a file for pixie.
# The part `commands` needs $LCCP_PEER_COMMANDS, which commands.py describes.
set -euo pipefail

results=$(realpath -m "${1:?name a folder for the results}")
shift
data=$(realpath "${LCCP_TEST_DATA:?name the folder that holds data/}")/data
export LCCP_TEST_DATA=${data%/data}
[ -z "${LCCP_PEERS:-}" ] || LCCP_PEERS=$(realpath "$LCCP_PEERS")
[ -z "${LCCP_RMQ_PEERS:-}" ] || LCCP_RMQ_PEERS=$(realpath "$LCCP_RMQ_PEERS")
[ -z "${LCCP_PEER_COMMANDS:-}" ] || LCCP_PEER_COMMANDS=$(realpath "$LCCP_PEER_COMMANDS")
cd "$(dirname "$0")/../.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$results"

cargo build --locked --release -p lccp-cli -p lccp-benches --bin lccp --examples
lccp=${CARGO_TARGET_DIR:-target}/release/lccp

full() {
    "$lccp" bench --json "$results/full.json"
    "$lccp" report "$results/full.json" --svg "$results/plots"
}

real() {
    printf '[[workload]]\nname = "rrna16s_aligned.fa.gz"\nword = { file = "16s.fa.gz", hole = "N-." }\n' >"$scratch/16s.toml"
    ln -sf "$data/rrna16s_aligned.fa.gz" "$scratch/16s.fa.gz"
    "$lccp" bench --rounds 7 --memory 4G --json "$results/real.json" \
        --backend auto --backend scan --backend kangaroo --backend sa-rmq \
        "$data"/{vcholerae_inaba.fa,reads_SRR059298.fq,uniprot_20k.faa,sarscov2_418.fa,human_chrX_70M.fa}.gz \
        "$scratch/16s.toml"
}

giant() {
    "$lccp" bench --workload giant --backend auto --backend scan --threads 2 --memory 8G --rounds 1 \
        --json "$results/giant.json"
}

packed() {
    cp benches/figures/packed.toml "$scratch"
    ln -sf "$data/human_chrX_70M.fa.gz" "$scratch"
    "$lccp" bench "$scratch/packed.toml" --backend auto --plugin "${lccp%/*}/examples/libexported_auto.so" \
        --memory 8G --rounds 3 --json "$results/packed.json"
}

plugin() {
    "$lccp" bench --workload genome --workload period3 --workload fibonacci-10k "$data/sarscov2_418.fa.gz" \
        --backend auto --plugin "${lccp%/*}/examples/libexported_auto.so" --rounds 7 --json "$results/plugin.json"
}

peers() {
    cp benches/figures/peers.toml "$scratch"
    gzip -dc "$data/sarscov2_418.fa.gz" | grep -v '>' | tr -d '\n' >"$scratch/virus.bytes"
    gzip -dc "$data/human_chrX_70M.fa.gz" | grep -v '>' | tr -d '\n' >"$scratch/chromosome.bytes"
    find /usr/include -type f -print0 | LC_ALL=C sort -z | xargs -0 cat >"$scratch/source.bytes"
    truncate --size '<40000000' "$scratch"/{chromosome,source}.bytes
    "$lccp" bench "$scratch/peers.toml" --backend auto --backend sa-rmq --backend tradeoff:t=8 --rounds 3 \
        --subjects "${LCCP_PEERS:?name a file of subjects}" --json "$results/peers.json"
}

oracles() {
    cargo bench --locked -p lccp-benches --bench oracles | sed -n 's/^# //p' >"$results/oracles.tsv"
}

# Prints a line for each run: the program, the mismatches, seconds, peak KiB and lines of output.
timed() {
    local runs=$1 program=$2 mismatches=$3
    shift 3
    for _ in $(seq "$runs"); do
        /usr/bin/time -o "$scratch/time" -f '%e\t%M' "$@" >"$scratch/hits"
        printf '%s\t%s\t%s\t%s\n' "$program" "$mismatches" "$(<"$scratch/time")" "$(wc -l <"$scratch/hits")"
    done
}

primer() {
    local text=$scratch/chrX.fa primer=GGCTCACGCCTGTAATCCCA
    gzip -dc "$data/human_chrX_70M.fa.gz" >"$text"
    for k in 0 2; do
        timed 9 lccp $k "$lccp" search "$text" --pattern $primer --both-strands --mismatches $k \
            --max-holes 0 --threads 1
        timed $((k ? 1 : 9)) seqkit $k seqkit locate -j 1 --bed -m $k -p $primer "$text"
    done >"$results/primer.tsv"
}

commands() {
    for table in peers repeats tenfold masked threads methods; do
        python3 -B benches/figures/commands.py "$lccp" "$data" $table >"$results/commands_$table.tsv"
    done
}

problems() {
    benches/figures/problems.sh "${lccp%/*}" "$data" "$results"
}

minima() {
    benches/figures/minima.sh "$lccp" "$data" "$results/minima.json" \
        --subjects "${LCCP_RMQ_PEERS:?name a file of subjects}"
}

mutants() {
    "${lccp%/*}/examples/mutants" >"$results/mutants.tsv" 2>"$results/mutants.log"
}

worst() {
    python3 -B benches/figures/worst.py "$lccp" >"$results/worst.tsv"
}

gate() {
    python3 -B benches/figures/gate.py "$lccp" >"$results/gate.tsv"
}

bindings() {
    python3 -m venv "$scratch/venv"
    "$scratch/venv/bin/pip" install --quiet ./crates/lccp-python pydivsufsort
    make -C crates/lccp-c install PREFIX="$scratch"
    cc -O2 -I"$scratch/include" benches/figures/batch.c "$scratch/lib/liblccp.a" -lm -o "$scratch/batch"
    for table in python languages saved; do
        "$scratch/venv/bin/python" -B benches/figures/bindings.py "$lccp" "$data" $table \
            "${lccp%/*}/examples/batch" "$scratch/batch" >"$results/bindings_$table.tsv"
    done
}

parts=(peers plugin full real giant packed oracles primer commands problems minima mutants worst gate bindings)
[ $# -gt 0 ] || set -- "${parts[@]}"
for part; do
    [[ " ${parts[*]} " = *" $part "* ]] || { echo "unknown part '$part': use one of ${parts[*]}" >&2 && exit 2; }
    "$part"
done
