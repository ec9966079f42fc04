import dataclasses

import pytest

from merge_tree_matching import InputError, MergeTree, distance
from reference import replayed
from support import GAP_CASES, METRICS, SMALL_CASES, close, trees_of

each_case = pytest.mark.parametrize("case", SMALL_CASES, ids=lambda case: case["kind"])


@each_case
def test_every_metric_is_exact_and_as_enumerated(case):
    for metric in METRICS:
        result = distance(*trees_of(case), metric)
        assert result.exact
        assert result.lower == result.value == result.matching.cost
        close(result.value, case[metric])


@each_case
@pytest.mark.parametrize("method", ["auto", "astar"])
def test_the_matching_replays_to_the_value(case, method):
    result = distance(*trees_of(case), method=method)
    close(result.value, case["matching"])
    assert replayed(result.matching) == result.value
    assert replayed(result.reversed().matching) == result.value


def test_stability_fails_in_four_cases_and_the_interleaving_keeps_it():
    assert len(SMALL_CASES) == 164
    assert len(GAP_CASES) == 4
    for case in GAP_CASES:
        a, b = trees_of(case)
        assert distance(a, b, "interleaving").value <= case["l_infinity"] < distance(a, b).value


@pytest.mark.parametrize("case", GAP_CASES)
def test_an_open_gap_is_not_called_exact(case):
    result = distance(*trees_of(case), search_limit=100)
    assert not result.exact
    assert result.lower <= case["interleaving"] < case["matching"] <= result.value
    assert replayed(result.matching) == result.value


def test_the_checker_rejects_a_false_matching():
    matching = distance(*trees_of(GAP_CASES[0])).matching
    lowered = dataclasses.replace(matching.first, saddle=matching.first.saddle - 0.5)
    for false in {"first": lowered}, {"pairs": matching.pairs[1:]}:
        with pytest.raises(AssertionError):
            replayed(dataclasses.replace(matching, **false))


def test_astar_refuses_large_trees_with_advice():
    star = MergeTree([0, *range(1, 11)], [-1] + [0] * 10, name="star")
    with pytest.raises(InputError, match=r"'star' has 10 leaves.*'auto'.*18 nodes"):
        distance(star, star, method="astar")


@pytest.mark.parametrize(
    "options",
    [
        {"metric": "edit"},
        {"method": "fast"},
        {"search_limit": -1},
        {"metric": "bottleneck", "method": "astar"},
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError, match="Use"):
        distance(*trees_of(SMALL_CASES[0]), **options)
