"""The forms of sequences, and the warnings about them."""

import io
import warnings
from array import array
from pathlib import Path

import lccp
import numpy as np
import pandas as pd
import pytest
from Bio import SeqIO
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

TWO = {"a": "ACNTG", "b": "acgtc"}


def genome():
    return lccp.Index.from_sequences({"r": "GGCATTCGGAAC"})


def parsed():
    return SeqIO.parse(io.StringIO(">a first\nACNTG\n>b\nacgtc\n"), "fasta")


NAMED = [
    lambda: TWO,
    TWO.items,
    lambda: {"a": Seq("ACNTG"), "b": MutableSeq("acgtc")},
    lambda: pd.Series(TWO),
    parsed,
    lambda: list(parsed()),
    lambda: tuple(parsed()),
    lambda: SeqIO.to_dict(parsed()),
]
UNNAMED = [
    lambda: list(TWO.values()),
    TWO.values,
    lambda: map(Seq, TWO.values()),
    lambda: [Seq(text) for text in TWO.values()],
    lambda: np.array(list(TWO.values())),
    lambda: pd.Series(list(TWO.values())),
]


@pytest.mark.parametrize("given", NAMED + UNNAMED)
def test_every_form_of_collection(given):
    for make in [lccp.Index, lccp.Index.from_sequences]:
        index = make(given())
        assert index.names.tolist() == (["a", "b"] if given in NAMED else ["0", "1"])
        assert index.lccp((0, 0), (1, 0)) == 4
    target = lccp.Index.from_sequences({"r": "ACGTCACATG"})
    assert target.search(given())[["start", "pattern"]].tolist() == [(0, 1), (5, 0)]
    found = target.matches(given(), min_length=5, seed_length=2)
    assert found[["query_record", "target_start"]].tolist() == [(0, 5), (1, 0)]


@pytest.mark.parametrize(
    "given, name",
    [
        (Seq("CATTC"), "word"),
        (MutableSeq("cattc"), "word"),
        (SeqRecord(Seq("CATTC"), id="cat"), "cat"),
        ({"cat": "CATTC"}, "cat"),
        (pd.Series({"seq": "CATTC"}), "seq"),
    ],
)
def test_every_form_of_one_sequence(given, name):
    assert genome().search(given)[["start", "end"]].tolist() == [(2, 7)]
    assert genome().matches(given, min_length=5)["target_start"].tolist() == [2]
    for index in [lccp.Index(given), lccp.Index.from_sequences(given)]:
        assert index.records == ((name, 0, 5),) and index.sequence() == "CATTC"


def test_a_query_is_read_by_the_rules_of_the_target():
    for target, query in [
        (lccp.Index("xa*cy", "*"), "ab*"),
        (lccp.Index(b"xa*cy", b"*"), b"ab*"),
        (lccp.Index("EMXLE", alphabet="protein"), "mkx"),
        (lccp.Index.from_sequences(["TA-CT"], holes="-"), "ag-"),
        (lccp.Index([9, 1, -1, 3, 9]), [1, 2, -1]),
    ]:
        found = target.matches(query, min_length=3, seed_length=1)
        assert found["target_start"].tolist() == [1]


class Letters:
    def __iter__(self):
        return iter("CATTC")


def test_a_doubtful_form_is_refused_by_its_type():
    table = pd.DataFrame({"id": ["a"], "seq": ["ACGT"]})
    makers = [lccp.Index, lccp.Index.from_sequences]
    makers.append(lambda query: genome().matches(query, min_length=3))
    for given, kind in [
        (table, "DataFrame"),
        (Letters(), "Letters"),
        ({"a": None}, "NoneType"),
    ]:
        for call in [*makers, genome().search]:
            with pytest.raises(TypeError, match=kind):
                call(given)
    for given in [("cat", "ACGT"), list("ACGT")]:
        for call in makers:
            with pytest.raises(TypeError, match=type(given).__name__):
                call(given)


def test_a_view_of_signed_or_wide_items_holds_integers():
    for code in "bhq":
        index = lccp.Index(memoryview(array(code, [1, -1, 1, 2])))
        assert index.lccp(0, 1) == 2
        pattern = memoryview(array(code, [-1, 2]))
        assert index.search(pattern)["start"].tolist() == [0, 2]
    assert lccp.Index(memoryview(b"\x01\xff\x01\x02")).lccp(0, 1) == 0


def test_the_name_of_a_file_is_no_sequence():
    for error, name in [(ValueError, "other.fa"), (TypeError, Path("other.fa"))]:
        with pytest.raises(error, match="Index.read"):
            genome().matches(name, min_length=3)
        with pytest.raises(error, match="Index.read"):
            lccp.Index.from_sequences(name)


def warning_of(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call()
    (warning,) = caught
    assert (warning.category, warning.filename) == (UserWarning, __file__)
    assert warning.lineno == call.__code__.co_firstlineno
    return str(warning.message)


def test_the_warnings_of_the_command():
    index, dna, text = lccp.Index, genome(), lccp.Index("gattaca")
    for part, call in [
        ('holes to "N"', lambda: index("ACGTNNACGTACGTACACGTAC")),
        ('holes to "n"', lambda: index(b"acgtnnacgt")),
        ("`Index.read`", lambda: index("genome.fa.gz")),
        ("`Index.read`", lambda: index(b"data/genome.lccp", b"N")),
        ("FASTA", lambda: index(">a\nACGT\n")),
        ('alphabet to "protein"', lambda: index.from_sequences({"p": "MKLPEWX"})),
        ('alphabet to "protein"', lambda: index(Seq("MKLPEW"))),
        ('holes to "N-"', lambda: index.from_sequences({"a": "AC-T"})),
        ('name "a"', lambda: index.from_sequences([("a", "A")] * 2)),
        ("lower case", lambda: dna.matches(text, min_length=5)),
        ("lower case", lambda: dna.lccp(0, 0, other=text)),
        ("T and U", lambda: dna.matches("CAUUC", min_length=5)),
        ("option iupac", lambda: dna.matches("CARTC", min_length=5)),
        ("option iupac", lambda: index(Seq("ACRT")).lccp([0], [1])),
        ('holes to "NR"', lambda: index(Seq("ACRT")).runs()),
        ("in the same case", lambda: text.search("ATTA")),
    ]:
        assert part in warning_of(call)
    assert index("ACGTNN", "N").lccp(0, 4) == 2
    assert index("ACGTNN", "").lccp(0, 4) == index(b"ACGTNN", b"").lccp(0, 4) == 0
    assert index.from_sequences({"a": "AC-T"}, holes="N-").lccp(1, 2) == 2


def test_messages_name_the_file_and_the_setting(tmp_path):
    path = tmp_path / "a.fa"
    path.write_text(">a\nAC-T\n")
    message = warning_of(lambda: lccp.Index.read(path))
    assert message.startswith(f"{path}: ") and 'holes to "N-"' in message
    with pytest.raises(MemoryError) as caught:
        lccp.Index.read(path, max_input=2)
    assert str(path) in str(caught.value) and "maximum input" in str(caught.value)
    assert len(lccp.Index.read(path, holes="N", max_input="1K")) == 4
    with pytest.raises(ValueError, match="add it to the holes"):
        lccp.Index.from_sequences({"a": "AC$"})


def test_a_saved_index_warns_of_a_repeated_name_when_it_is_searched(tmp_path):
    with pytest.warns(UserWarning):
        lccp.Index([("a", "AA"), ("a", "AA")]).save(tmp_path / "saved")
    index = lccp.Index.read(tmp_path / "saved")
    assert 'name "a"' in warning_of(lambda: index.search("A"))
    assert 'name "a"' in warning_of(lambda: index.matches(min_length=2))
    assert 'name "a"' in warning_of(lambda: index.runs())
