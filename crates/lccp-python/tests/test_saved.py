import errno
import pickle
import random
import signal
import sys
import threading
from pathlib import Path

import lccp
import pytest

WORD = bytes(random.Random(1).choices(b"abcd", k=50_000))


def test_a_pickle_of_the_release_0fbdd0b_opens():
    # It holds GGCATNCGG and CATACGA, and has the attribute `label`. The file is never edited.
    index = pickle.loads(Path(__file__).with_name("0fbdd0b.pickle").read_bytes())
    assert type(index) is lccp.Index and index.label == "kept"
    assert index.records == (("a", 0, 9), ("b", 9, 16))
    assert index.lccp(("a", 2), ("b", 0)) == 6
    assert index.search("CATAC")["start"].tolist() == [2, 0]


def test_a_failed_system_call_names_its_file(tmp_path):
    path = tmp_path / "missing: folder" / "missing.fa"
    for call in [lccp.Index.read, lccp.Index.verify, lccp.Index("a").save]:
        with pytest.raises(FileNotFoundError) as caught:
            call(path)
        error = caught.value
        assert (error.errno, error.filename) == (errno.ENOENT, str(path))
        assert error.strerror == "No such file or directory"


@pytest.mark.parametrize(
    "call",
    [
        lambda index: index.lccp(30_000, 10),
        lambda index: index.lccp([5, 30_000], 10),
        lambda index: index.lccp((0, 30_000), 10, mismatches=1),
        pickle.dumps,
        lambda index: index.search(b"abcdabcd"),
        lambda index: index.runs(),
        lambda index: index.matches(min_length=20),
        lambda index: lccp.Index(b"abc").matches(index, min_length=3),
        lambda index: index.borders(),
        lambda index: index.sequence(0, 5, 10),
        lambda index: index.lccp(5, 10, left=True),
        lambda index: lccp.Index(b"abc").lccp(0, 0, other=index),
    ],
)
def test_a_damaged_word_raises(tmp_path, call):
    path = tmp_path / "word.lccp"
    lccp.Index(WORD).save(path)
    saved = bytearray(path.read_bytes())
    # The file has each letter as its rank.
    at = saved.index(bytes(letter - 96 for letter in WORD[30_000:30_100]))
    saved[at] = saved[at] % 4 + 1
    path.write_bytes(saved)
    index = lccp.Index.read(path)
    for _ in range(2):
        with pytest.raises(ValueError, match="damaged"):
            call(index)


def test_saving_replaces_only_an_index(tmp_path):
    fasta = tmp_path / "word.fa"
    fasta.write_text(">a\nACGT\n")
    with pytest.raises(ValueError, match="holds a sequence"):
        lccp.Index.read(fasta).save(fasta)
    assert fasta.read_text() == ">a\nACGT\n"


def test_a_loaded_index_does_not_need_its_file(tmp_path):
    path = tmp_path / "word.lccp"
    lccp.Index(WORD).save(path)
    index = lccp.Index.read(path, load=True)
    path.write_bytes(b"")
    assert index.sequence() == WORD


def caught_signals():
    status = Path("/proc/self/status").read_text().splitlines()
    return next(line for line in status if line.startswith("SigCgt"))


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_saving_leaves_signal_handlers_alone(tmp_path):
    def save():
        for _ in range(200):
            index.save(tmp_path / "word.lccp")

    index, saver = lccp.Index(WORD), threading.Thread(target=save)
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL
    # The C library catches a signal of its own once there is a second thread.
    index.runs()
    seen = {caught_signals()}
    saver.start()
    while saver.is_alive():
        seen.add(caught_signals())
    assert len(seen | {caught_signals()}) == 1


def test_a_long_genome_is_pickled_in_two_bits_per_base():
    unit = bytes(random.Random(2).choices(b"ACGT", k=1_000_000))
    index = lccp.Index(unit * 17 + b"R")
    pickled = pickle.dumps(index)
    assert len(pickled) < len(index) / 3
    assert pickle.loads(pickled).lccp(5, 1_000_005) == 15_999_995
