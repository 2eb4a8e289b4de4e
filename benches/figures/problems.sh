#!/usr/bin/env bash
# Measures our implementations of the problems other than lccp and lcp, beside the peers from Debian and
# crates.io. It needs the packages e-mem, libdivsufsort-dev, libsdsl-dev, mummer and seqkit.
#
#   benches/figures/problems.sh FOLDER_WITH_LCCP DATA RESULTS
set -euo pipefail

build=$(realpath "$1") data=$(realpath "$2") results=$(realpath "$3")
peers=$(realpath "$(dirname "$0")/../../docs/examples/peers")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$peers"/* "$build"/examples/libpeer_*.so "$data"/vcholerae_*.fa.gz .

"$build/lccp" header >lccp_plugin.h
compile=(-O3 -DNDEBUG -march=native -shared -fPIC -I.)
cc "${compile[@]}" divsufsort.c -ldivsufsort -o divsufsort.so
g++ "${compile[@]}" sdsl.cpp -DLCP -lsdsl -o phi.so
g++ "${compile[@]}" sdsl.cpp -DRMQ=rmq_succinct_sct -lsdsl -o sct.so

cat >subjects.toml <<'TOML'
subject = [
    { problem = "suffix-array", plugin = "divsufsort.so" },
    { problem = "suffix-array", label = "the crate bio", plugin = "libpeer_bio.so" },
    { problem = "suffix-array", label = "the crate suffix", plugin = "libpeer_suffix.so" },
    { problem = "lcp-array", label = "sdsl-lite", plugin = "phi.so" },
    { problem = "lcp-array", label = "libsais", plugin = "libpeer_libsais.so" },
    { problem = "rmq", label = "sdsl-lite", plugin = "sct.so" },
    { problem = "rmq", label = "vers-vecs", plugin = "libpeer_vers_vecs.so" },
    { problem = "search", label = "seqkit", external = "python3 genomics.py seqkit", max_letter = 3 },
    { problem = "matches", label = "MUMmer", external = "python3 genomics.py mummer", max_letter = 3 },
    { problem = "matches", label = "E-MEM", external = "python3 genomics.py e-mem", max_letter = 3 },
]
TOML
cat >workloads.toml <<'TOML'
workload = [
    { name = "suffix-array", problem = "suffix-array", word = { file = "vcholerae_o395.fa.gz" } },
    { name = "lcp-array", problem = "lcp-array", word = { file = "vcholerae_o395.fa.gz" } },
    { name = "rmq", problem = "rmq", word = { family = "wide", blocks = 0, length = 4_194_304 } },
    { name = "search", problem = "search", word = { file = "vcholerae_o395.fa.gz" }, parameters = { k = 2 } },
    { name = "matches", problem = "matches", word = { file = "vcholerae_o395.fa.gz" } },
]
TOML
"$build/lccp" bench workloads.toml --subjects subjects.toml --rounds 5 --json "$results/problems.json"
"$build/lccp" report "$results/problems.json" --markdown "$results/problems.md"
