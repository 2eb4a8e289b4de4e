import _thread
import os
import sys
import threading
import time

import lccp
import numpy as np
import pytest


def test_search():
    index = lccp.Index.from_sequences({"a": "AGNTCAAAAA", "b": "NNNNGACC"})
    hits = index.search(["grcc", b"AAAAT"], both_strands=True, max_holes=1)
    assert hits.tolist() == [(0, 1, 5, 0, 0, "-", 1), (1, 4, 8, 0, 0, "+", 0)]
    assert index.search("GRCC", literal=True, min_letters=2).size == 0
    assert index.search("AAAAT", mismatches=1, min_letters=4)["start"].tolist() == [5]
    plain = index.search("TTT", min_letters=0)
    assert len(index.search("TTT", all=True)) == len(plain) + 2
    assert lccp.Index([7, 8, -1, 8]).search([7, 8])["start"].tolist() == [0, 2]
    assert lccp.Index([7, 8, -1, 8]).search([[8], np.array([8, 7])])[
        "pattern"
    ].tolist() == [0, 1, 0]
    for error, pattern in [(ValueError, ""), (ValueError, "ACZ"), (TypeError, [1, 2])]:
        with pytest.raises(error):
            index.search(pattern)


def test_matches_and_runs():
    index = lccp.Index.from_sequences({"a": "CAATGNTCC", "b": "CCAGCATTC"})
    found = index.matches(min_length=6, seed_length=4, both_strands=True)
    assert found.tolist() == [(0, 1, 7, "-", 1, 2, 8, 5)] and found["target_start"] == 2
    assert index.matches(min_length=6).shape == (0,)
    assert index.runs().tolist() == [
        (0, 1, 3, 1),
        (0, 7, 9, 1),
        (1, 0, 2, 1),
        (1, 6, 8, 1),
    ]
    assert lccp.Index("aabaab").runs(min_period=2, max_length=6)["period"].tolist() == [
        3
    ]
    with pytest.raises(ValueError):
        index.matches(min_length=0)


def test_gaps_unique_matches_codes_and_cigars():
    target = lccp.Index.from_sequences({"t": "GACCATGGTCANNNACGGGACCA"})
    query = lccp.Index.from_sequences({"q": "GACCAUGRUCATTTAC"})
    options = {"min_length": 5, "iupac": True, "cigar": True}
    found = target.matches(query, unique=True, **options)
    assert found.tolist() == [(0, 0, 16, "+", 0, 0, 16, 12, "7=1M3=3M2=")]
    found = target.matches(query, stop_at_holes=3, **options)
    assert found["cigar"].tolist() == ["7=1M3=", "5="]
    assert target.matches(min_length=50, cigar=True)["cigar"].shape == (0,)
    with pytest.raises(ValueError, match="need both a target and a query"):
        target.matches(min_length=5, unique=True)


def test_the_details_of_runs():
    index = lccp.Index.from_sequences({"r": "CCTGTGTGNGTGTGTGAA"})
    found = index.runs(min_copies=(10, 6, 5), details=True)
    assert found.tolist() == [(0, 2, 16, 2, 1, "TG", "AC", 7)]
    assert found.dtype.names[4:] == ("holes", "motif", "canonical_motif", "copies")
    assert len(index.runs(min_copies=6, stop_at_holes=1)) == 0
    with pytest.raises(TypeError):
        index.runs(min_copies="10,6,5")


def test_a_hit_in_a_sequence_needs_evidence():
    index = lccp.Index.from_sequences({"r": "TTANNNNNNN"})
    assert index.search("ACCTGGCC").size == 0
    for option in [{"all": True}, {"max_holes": 7}, {"min_letters": 0}]:
        assert index.search("ACCTGGCC", **option)["start"].tolist() == [2]
    assert lccp.Index("TTA???????").search("ACCTGGCC")["start"].tolist() == [2]


@pytest.mark.filterwarnings("error::UserWarning")
def test_a_gap_of_a_sequence_ends_matches_and_runs():
    gap = "GATTNNNNNNNNNNNNCGTCACACACACACAGT"
    index = lccp.Index.from_sequences({"r": gap})
    assert index.runs(min_length=10).tolist() == [(0, 19, 31, 2)]
    crossing = index.runs(min_length=10, stop_at_holes="never").tolist()
    assert crossing == [(0, 2, 17, 1), (0, 19, 31, 2)]
    assert lccp.Index(gap, "N").runs(min_length=10).tolist() == crossing
    options = {"min_length": 8, "seed_length": 4}
    assert index.matches("GATTGGGG", **options).size == 0
    assert index.matches("GATTGGGG", stop_at_holes="never", **options).size == 1
    with pytest.raises(ValueError, match='"never"'):
        index.runs(stop_at_holes="no")


def test_overlaps():
    index = lccp.Index("ab?bcb")
    assert index.prefix_table().tolist() == [6, 0, 4, 0, 0, 0]
    assert (index.periods().tolist(), index.periods(strong=True).tolist()) == (
        [2, 6],
        [6],
    )
    two = lccp.Index.from_sequences({"a": "AC", "b": "ACNC"})
    assert two.borders("b").tolist() == [2]
    with pytest.raises(ValueError, match="2 records"):
        two.borders()


ZEROS = np.zeros(10**7, np.int8)


def fibonacci(length):
    words = [b"a", b"ab"]
    while len(words[-1]) < length:
        words.append(words[-1] + words[-2])
    return words[-1]


def threads():
    return len(os.listdir("/proc/self/task")) if sys.platform == "linux" else 0


@pytest.mark.parametrize(
    "word, memory, call",
    [
        (b"a" * 10**5, 0, lambda it: it.lccp(ZEROS, 1, mismatches=1)),
        (b"ab" * 10**8, 0, lambda it: it.lccp(ZEROS, 1, mismatches=10**7)),
        (fibonacci(10**5), None, lambda it: it.matches(min_length=3)),
        (fibonacci(3 * 10**6), 0, lambda it: it.runs(min_period=10**6)),
        (b"a?" * 2 * 10**6, 0, lambda it: it.prefix_table()),
    ],
    ids=["batch", "mismatches", "matches", "runs", "overlaps"],
)
def test_a_long_call_lets_other_threads_run_and_can_be_interrupted(word, memory, call):
    index, before = lccp.Index(word, b"?", memory=memory, threads=1), threads()
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.2, _thread.interrupt_main).start()
        while True:
            call(index)
    # The work must end too, and not only the wait for it. Left alone, it would take many minutes.
    while threads() > before:
        time.sleep(0.01)
    assert index.lccp(len(word), 0) == 0
