from itertools import pairwise

import lccp
import pytest


class Right:
    def __init__(self, word):
        self.word = word

    def matches(self, a, b):
        return a == b or -1 in (a, b)

    def lccp(self, i, j):
        word, length = self.word, 0
        while max(i, j) + length < len(word) and self.matches(
            word[i + length], word[j + length]
        ):
            length += 1
        return length


class OneSided(Right):
    def matches(self, a, b):
        return a == b or a == -1


def test_a_right_class_passes():
    report = lccp.check(Right, max_length=40)
    assert report.cases > 1000 and "Right" in str(report) and "(n ≤ 40)" in str(report)
    assert lccp.check(OneSided, max_length=20, max_holes=0).queries > 1000
    assert lccp.check(lccp.Index, max_length=300, cases=3000).cases >= 3000


def test_a_wrong_answer_is_shrunk():
    with pytest.raises(AssertionError, match="OneSided") as caught:
        lccp.check(OneSided)
    ((word, pairs),) = caught.value.cases
    assert len(word) == 2 and len(pairs) == 1 and "-1" in caught.value.protocol


@pytest.mark.parametrize(
    "fault, text",
    [
        (lambda: 1 // 0, "ZeroDivisionError"),
        (lambda: None, "TypeError"),
        (lambda: -1, "is -1"),
    ],
)
def test_an_exception_or_no_length_is_a_finding(fault, text):
    class Faulty(Right):
        def lccp(self, i, j):
            return fault() if len(self.word) > 2 else super().lccp(i, j)

    with pytest.raises(lccp.CheckError, match=text) as caught:
        lccp.check(Faulty)
    assert len(caught.value.cases[0][0]) == 3


def test_an_endless_loop_is_a_finding():
    class Endless(Right):
        def matches(self, a, b):
            while a == b == -1:
                pass
            return super().matches(a, b)

    with pytest.raises(lccp.CheckError, match="ran for over") as caught:
        lccp.check(Endless, timeout=0.2)
    assert "| in matches at " in str(caught.value)


def test_an_interruption_ends_the_check():
    def build(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        lccp.check(build)


def suffix_array(word):
    return sorted(range(len(word)), key=lambda i: word[i:])


def lcp_array(word, order):
    return [0] + [Right(word).lccp(i, j) for i, j in pairwise(order)]


def mismatches(word):
    index = Right(word)

    def query(i, j, k):
        pairs = list(zip(word[i:], word[j:]))
        bad = [at for at, pair in enumerate(pairs) if not index.matches(*pair)]
        return bad[k] if k < len(bad) else len(pairs)

    return query


def search(text, pattern, k):
    query = mismatches(text + pattern)
    starts = range(len(text) - len(pattern) + 1)
    return [at for at in starts if query(at, len(text), k) == len(pattern)]


@pytest.mark.parametrize(
    "problem, right, wrong, case",
    [
        ("suffix-array", suffix_array, lambda w: range(len(w)), ([1, 1],)),
        ("lcp-array", lcp_array, lambda w, _: [0] * len(w), ([1, 1], [1, 0])),
        (
            "rmq",
            lambda w: lambda i, j: min(w[i:j]),
            lambda w: lambda i, j: w[i],
            ([2, 1], [(0, 2)]),
        ),
        ("mismatches", mismatches, lambda w: lambda *_: 0, ([1], [(0, 0, 0)])),
        ("search", search, lambda *_: [], ([1], [1], 0)),
        ("runs", None, lambda w: [(0, 1)], ([1],)),
        ("matches", None, lambda *_: [], ([1], [1], 1, 1)),
    ],
)
def test_other_problems(problem, right, wrong, case):
    if right:
        assert lccp.check(right, problem=problem, max_length=12).cases > 1000
    with pytest.raises(lccp.CheckError) as caught:
        lccp.check(wrong, problem=problem)
    assert caught.value.cases == [case]
    assert caught.value.protocol.endswith(f"lccp-problem {problem}\n")


def test_a_skipped_case_is_counted_and_too_many_are_incomplete():
    def without_zeros(word):
        if 0 in word:
            raise lccp.Skip
        return suffix_array(word)

    def of_one_word(word):
        return without_zeros(word if word == [1] else [0])

    options = {"problem": "suffix-array", "max_length": 12, "timeout": 600}
    assert lccp.check(without_zeros, **options).declined > 500
    with pytest.raises(lccp.CheckError, match="a pass needs 100") as caught:
        lccp.check(of_one_word, **options)
    assert caught.value.verdict == "incomplete" and caught.value.cases == []


def test_a_core_list_that_is_not_finished_is_incomplete():
    def recursive(word):
        if len(word) > 900:
            raise RecursionError
        return suffix_array(word)

    with pytest.raises(lccp.CheckError, match="`max_length`") as caught:
        lccp.check(recursive, problem="suffix-array", seconds=1e-6, timeout=600)
    assert caught.value.verdict == "incomplete"


def test_every_limit_of_the_command_is_taken():
    def find(text, pattern, _):
        assert len(text) >= 5
        assert all(97 <= letter <= 122 for letter in text + pattern)
        text, pattern = bytes(text), bytes(pattern)
        return [at for at in range(len(text)) if text.startswith(pattern, at)]

    limits = {"min_letter": 97, "max_letter": 122, "min_length": 5, "max_length": 30}
    options = {"problem": "search", "no_holes": True, "timeout": 600, **limits}
    assert "k ≤ 0" in str(lccp.check(find, max_mismatches=0, **options))
    with pytest.raises(lccp.CheckError) as caught:
        lccp.check(find, **options)
    assert caught.value.verdict == "failed"

    def greedy(word):
        return Right(word + list(bytes(2_000_000))[:0])

    lccp.check(greedy, cases=3, memory="100M", timeout=600)
    with pytest.raises(lccp.CheckError, match="ran out of memory"):
        lccp.check(greedy, cases=3, memory=1_000_000, timeout=600)


def test_an_unknown_problem_is_refused():
    with pytest.raises(ValueError, match="suffix-array"):
        lccp.check(suffix_array, problem="sa")
