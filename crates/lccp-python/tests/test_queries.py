import copy
import gzip
import os
import pickle
import random
from pathlib import Path

import lccp
import numpy as np
import pytest

PAPER = "ab??a???bcab?"
ROW = [13, 0, 8, 1, 4, 4, 7, 4, 0, 0, 3, 0, 1, 0]
SYMBOLS = [-1 if letter == "?" else ord(letter) for letter in PAPER]


def by_definition(a, b, mismatches=0):
    wrong = [at for at, (x, y) in enumerate(zip(a, b)) if x != y and "?" not in (x, y)]
    return wrong[mismatches] if mismatches < len(wrong) else min(len(a), len(b))


@pytest.mark.parametrize(
    "word, holes",
    [
        (PAPER, None),
        (PAPER.replace("?", "◇").replace("b", "β"), None),
        (PAPER.replace("?", "*").replace("c", "?"), "*"),
        (PAPER.encode(), b"?"),
        (bytearray(PAPER.encode()), "?"),
        (memoryview(PAPER.encode()), b"?N"),
        (SYMBOLS, None),
        (np.array(SYMBOLS[::-1], ">i2")[::-1], None),
        ([2**32 - 1 if symbol == 97 else symbol for symbol in SYMBOLS], None),
    ],
)
def test_every_form_of_word(word, holes):
    index = lccp.Index(word, holes)
    assert len(index) == 13 and index.records == (("word", 0, 13),)
    assert [index.lccp(0, j) for j in range(14)] == ROW


@pytest.mark.parametrize("dtype", [*"bBhHiIlLqQ", ">i4", ">u8", object])
def test_arrays_of_any_integer_type_and_stride(dtype):
    index, j = lccp.Index(PAPER), np.arange(14).astype(dtype)
    answers = index.lccp(np.zeros(14, dtype), j)
    assert answers.dtype == np.intp and answers.tolist() == ROW
    assert index.lccp(0, j[::-3]).tolist() == ROW[::-3]
    assert index.lccp(j[0], j[2]) == 8 and type(index.lccp(j[0], j[2])) is int
    table = index.lccp(j[:, None], j)
    assert table.shape == (14, 14) and table[0].tolist() == ROW and table[2, 5] == 8
    assert index.lccp(j[:1], j[2:3]).tolist() == [8] and index.lccp(
        j[:0], []
    ).shape == (0,)


@pytest.mark.parametrize("dtype", "bBhHiIlLqQ")
def test_scalars_of_any_integer_type(dtype):
    index, scalar = lccp.Index(PAPER), np.dtype(dtype).type
    for j in range(14):
        expected = by_definition(PAPER[2:], PAPER[j:], 1)
        assert index.lccp(scalar(2), scalar(j), mismatches=1) == expected
    assert index.lccp(scalar(0), scalar(0), mismatches=1) == 13
    assert index.lccp(scalar(2), np.array([5, 8, 0])).tolist() == [8, 5, 8]
    assert index.lccp(np.array([5, 8, 0]), np.array(2, dtype)).tolist() == [8, 5, 8]


def test_results_fit_the_next_call():
    index = lccp.Index.from_sequences(
        {"a": "TTGATTACAC", "b": "CGATNACAG", "c": "ATTACAT"}
    )
    found = index.matches(min_length=6, seed_length=3)
    lengths = (found["query_end"] - found["query_start"]).tolist()
    assert lengths == [7, 6, 6]
    for form in [
        lambda records: records,
        lambda records: records.astype(np.uint8),
        lambda records: records.tolist(),
        lambda records: index.names[records],
        lambda records: index.names[records].astype(str),
        lambda records: index.names[records].tolist(),
    ]:
        i, j = (
            (form(found[f"{it}_record"]), found[f"{it}_start"])
            for it in ["query", "target"]
        )
        assert index.lccp(i, j).tolist() == lengths
    row = found[0]
    assert index.lccp((row["query_record"], row["query_start"]), (1, 1)) == 7
    assert index.lccp(([[0], [2]], [0, 3]), 3).tolist() == [[0, 7], [6, 1]]
    assert index.lccp(([], []), 0).shape == (0,)
    hits = index.search("GATTA")[["record", "start", "end"]]
    assert [index.sequence(*hit) for hit in hits] == ["GATTA", "GATNA"]


def test_a_word_is_read_back_in_its_own_form():
    assert lccp.Index("aβ◇c").sequence() == "aβ?c"
    assert lccp.Index(b"a\xff*c", b"*").sequence(start=1, end=3) == b"\xff*"
    assert lccp.Index([7, -1, 2**32 - 1]).sequence(0, 1).tolist() == [-1, 2**32 - 1]


def test_a_long_batch_in_parts_and_on_threads():
    index, positions = (
        lccp.Index(PAPER, threads=3),
        np.random.default_rng(1).integers(0, 14, 900_000),
    )
    unaligned = np.frombuffer(b"x" + positions.tobytes(), np.int64, offset=1)
    for j in [
        positions,
        positions.astype(np.uint8),
        unaligned,
        positions.reshape(900, -1).T,
    ]:
        assert np.array_equal(index.lccp(0, j), np.array(ROW)[j])


@pytest.mark.parametrize("left", [False, True])
@pytest.mark.parametrize("mismatches", [0, 2])
def test_every_kind_against_the_definition(left, mismatches):
    a, b = ("".join(random.Random(seed).choices("aab?", k=40)) for seed in (1, 2))
    first, second, at = lccp.Index(a), lccp.Index(b), np.arange(41)

    def side(word, position):
        return word[:position][::-1] if left else word[position:]

    for other, word in [(None, a), (second, b), (first, a)]:
        options = {"left": left, "mismatches": mismatches, "other": other}
        expected = [
            [by_definition(side(a, i), side(word, j), mismatches) for j in at]
            for i in at
        ]
        assert first.lccp(at[:, None], at, **options).tolist() == expected
        assert first.lccp(7, 30, **options) == expected[7][30]


@pytest.mark.filterwarnings("ignore:the input has ambiguity codes")
def test_records_by_name():
    with pytest.warns(UserWarning, match='name "c"'):
        index = lccp.Index.from_sequences(
            [("a", "ACRT"), ("b", b"acgtn"), ("c", "A"), ("c", "")]
        )
    assert (
        index.record("b")
        == index.record(1)
        == lccp.Record("b", 4, 9)
        == index.records[1]
    )
    assert (
        index.lccp(("a", 0), ("b", 0)) == 2 and index.lccp(("a", 0), 4, iupac=True) == 4
    )
    assert index.lccp(("a", [0, 3, 4]), ("b", np.array([0, 3, 0]))).tolist() == [
        2,
        1,
        0,
    ]
    assert index.lccp([0, 3], ("b", 4)).tolist() == [1, 1]
    for name in ["c", "d"]:
        with pytest.raises(KeyError, match=name):
            index.lccp((name, 0), 0)
    for call in [
        lambda: index.lccp(("a", 5), 0),
        lambda: index.record(4),
        lambda: index.record(-1),
    ]:
        with pytest.raises(IndexError):
            call()


@pytest.mark.parametrize("position", [-1, 14, 2**63, 2**64 + 1, -(2**70)])
def test_a_position_out_of_range(position):
    index = lccp.Index(PAPER)
    for j in [position, [0, position], np.array([position]), ("word", position)]:
        for left in [False, True]:
            with pytest.raises(IndexError, match=str(position)):
                index.lccp(0, j, left=left)


@pytest.mark.parametrize(
    "error, call",
    [
        (TypeError, lambda index: index.lccp(0, 1.0)),
        (TypeError, lambda index: index.lccp(0, [0, 1.5])),
        (TypeError, lambda index: index.lccp(0, np.array([True]))),
        (TypeError, lambda index: index.lccp(0, np.ma.array([1], mask=[True]))),
        (TypeError, lambda index: index.lccp(0, "1")),
        (TypeError, lambda index: index.lccp(0, None)),
        (TypeError, lambda index: index.lccp(0, (0, 1, 2))),
        (TypeError, lambda index: index.lccp(0, (0.0, 1))),
        (IndexError, lambda index: index.lccp(0, (1, 2))),
        (IndexError, lambda index: index.lccp(0, ([0, -1], 2))),
        (KeyError, lambda index: index.lccp(0, (["word", "x"], 2))),
        (IndexError, lambda index: index.sequence(0, 3, 14)),
        (IndexError, lambda index: index.sequence(0, -1)),
        (TypeError, lambda index: index.lccp(0, 0, other=PAPER)),
        (ValueError, lambda index: index.lccp([0, 1], [0, 1, 2])),
        (ValueError, lambda index: index.lccp(0, 0, mismatches=-1)),
        (ValueError, lambda _: lccp.Index([1]).lccp(0, 0, iupac=True)),
        (ValueError, lambda _: lccp.Index([1, -2])),
        (ValueError, lambda _: lccp.Index([2**32])),
        (ValueError, lambda _: lccp.Index(np.array([2**64 - 1], np.uint64))),
        (TypeError, lambda _: lccp.Index([1], holes=b"N")),
        (TypeError, lambda _: lccp.Index(7)),
        (TypeError, lambda _: lccp.Index(Path("genome.fa"))),
        (ValueError, lambda _: lccp.Index("a", memory="much")),
        (ValueError, lambda _: lccp.Index.from_sequences({"a": "AC1"})),
    ],
)
def test_the_usual_exceptions(error, call):
    with pytest.raises(error):
        call(lccp.Index(PAPER))


def test_files(tmp_path):
    fasta, saved = tmp_path / "word.fa.gz", tmp_path / "word.lccp"
    fasta.write_bytes(gzip.compress(b">a\nAC-T\n>b\nACGT\n"))
    with pytest.warns(UserWarning, match="word.fa.gz"):
        assert lccp.Index.read(fasta).lccp(0, 4) == 2
    lccp.Index.read(os.fsencode(fasta), holes=b"N-").save(saved)
    lccp.Index.verify(saved)
    assert lccp.Index.read(str(saved)).lccp(("a", 0), ("b", 0)) == 4
    assert lccp.Index.read(saved, record="b").records == (("b", 0, 4),)
    with pytest.raises(ValueError, match="contradicts"):
        lccp.Index.read(saved, holes="N")
    with pytest.raises(FileNotFoundError, match="missing"):
        lccp.Index.read(tmp_path / "missing")
    with pytest.raises(IsADirectoryError):
        lccp.Index("a").save(tmp_path)
    saved.write_bytes(saved.read_bytes()[:-1] + b"\x02")
    with pytest.raises(ValueError, match="damaged"):
        lccp.Index.verify(saved)


class Labelled(lccp.Index):
    pass


def test_pickles():
    index = Labelled.from_sequences({"a": "ACGN" * 2000, "b": "ACGT"})
    index.label = index.lccp(4, 8, left=True)
    for again in [pickle.loads(pickle.dumps(index)), copy.deepcopy(index)]:
        assert (
            type(again) is Labelled
            and again.label == 4
            and again.records == index.records
        )
        assert again.lccp(0, 4) == 7996 and again.lccp(0, ("b", 0)) == 4
    assert b"_index" not in pickle.dumps(lccp.Index("a"))


@pytest.mark.skipif("LCCP_TEST_DATA" not in os.environ, reason="needs LCCP_TEST_DATA")
def test_a_real_genome():
    data = Path(os.environ["LCCP_TEST_DATA"]) / "data"
    target, query = (
        lccp.Index.read(data / f"vcholerae_{it}.fa.gz") for it in ["o395", "inaba"]
    )
    options = {"min_length": 50, "both_strands": True}
    assert len(target.matches(query, **options)) == 11_457
    found = target.matches(query, stop_at_holes="never", **options)
    assert len(found) == 11_468
    found = found[
        (found["strand"] == "+") & (found["query_record"] + found["target_record"] == 0)
    ]
    lengths = query.lccp(found["query_start"], found["target_start"], other=target)
    assert len(found) > 100 and np.array_equal(
        lengths, found["query_end"] - found["query_start"]
    )
