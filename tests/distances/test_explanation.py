"""Each sentence is read back, and what it claims is checked against the trees."""

import re
from collections import Counter

import numpy as np
import pytest

from merge_tree_matching import MergeTree, distance, read_field_trees, tree_from_field
from support import GAP_CASES, METRICS, SAMPLES, SMALL_CASES, path_tree, trees_of

NUMBER = r"-?\d[\d.]*(?<!\.)"
PLACE = r"(?: at x = \d+)?"
FORMS = {
    "same": r"The trees are the same\.",
    "diagram": r"Every peak in 'A' has a partner in 'B' with the same value and the same "
    r"saddle level\.",
    "alone": r"The peak of <leaf>@ in '(?P<own>.)' has no partner in '.'\. It stands <length> "
    r"above its saddle, (?:so removing it costs <cost>|and another peak moves past that saddle)\.",
    "leaf": r"The peak of <leaf>@ in 'A' (?P<way>rises|falls) to <partner>@ in 'B'\.",
    "root": r"The lowest value is <level>@ in 'A' but <later>@ in 'B'\.",
    "meets": r"The peak of <leaf>@ (?:joins|merges with) the peak of <other>@ at level <level> "
    r"in 'A' but at level <later> in 'B'(?:, where it is the peak of <partner>@)?\.",
    "joins": r"The peak of <leaf>@ joins the peak of <other>@(?: at level <level>)? in 'A' but "
    r"(?:the|another) peak of <another>@(?: at level <later>)? in 'B'"
    r"(?:, where it is the peak of <partner>@)?\.",
}
PATTERNS = {
    name: re.compile(
        re.sub(r"(?<!P)<(\w+)>", lambda one: f"(?P<{one[1]}>{NUMBER})", form).replace("@", PLACE)
    )
    for name, form in FORMS.items()
}


def merge_level(tree, one, other):
    parents, above = tree.parents, set()
    while one >= 0:
        above.add(one)
        one = parents[one]
    while other not in above:
        other = parents[other]
    return tree.values[other]


def checked(result):
    """The form of the sentence. Values are whole numbers or halves, and so are quoted in full."""
    matching, sentence = result.matching, result.matching.explain()
    ((form, found),) = [
        (at, one) for at, own in PATTERNS.items() if (one := own.fullmatch(sentence))
    ]
    said = {
        name: float(one) if re.fullmatch(NUMBER, one) else one
        for name, one in found.groupdict().items()
        if one
    }
    here, there, (first, second, *_) = matching.first, matching.second, matching.critical
    assert (form in ("same", "diagram")) == (result.value == 0)
    if form == "same":
        assert distance(here.tree, there.tree).value == 0
    elif form == "diagram":
        assert sorted(here.tree.diagram.tolist()) == sorted(there.tree.diagram.tolist())
    elif form == "alone":
        bdt, branch, other = (here, first, second) if said["own"] == "A" else (there, second, first)
        assert other is None
        assert said["leaf"] == bdt.leaf[branch] == bdt.saddle[branch] + said["length"]
        assert said.get("cost") == (result.value if said["length"] == 2 * result.value else None)
    elif form == "root":
        assert (said["level"], said["later"]) == (here.tree.values.min(), there.tree.values.min())
    else:
        assert (said["leaf"], said.get("partner", said["leaf"])) == (
            here.leaf[first],
            there.leaf[second],
        )
    if form == "leaf":
        assert said["partner"] - said["leaf"] == result.value * (
            1 if said["way"] == "rises" else -1
        )
    if form == "meets":
        assert (said["other"], said["level"], said["later"]) in [
            (
                here.leaf[one],
                merge_level(here.tree, first, one),
                merge_level(there.tree, second, other),
            )
            for one, other, *_ in matching.pairs
            if None not in (one, other)
        ]
    if form == "joins":
        parents = here.parent[first], there.parent[second]
        assert min(parents) >= 0
        assert parents not in [pair[:2] for pair in matching.pairs]
        assert (said["other"], said["another"]) == (here.leaf[parents[0]], there.leaf[parents[1]])
        assert said.get("level", here.saddle[first]) == merge_level(here.tree, first, parents[0])
    if "level" in said:
        assert abs(said["level"] - said["later"]) == result.value
    return form


def named(trees):
    for tree, name in zip(trees, "AB"):
        tree.name = name
    return trees


@pytest.mark.parametrize("metric", METRICS)
def test_every_sentence_is_true(metric):
    random, forms = np.random.default_rng(5), Counter()
    pairs = [trees_of(case) for case in SMALL_CASES[::3] if case not in GAP_CASES]
    for _ in range(250):
        field = random.integers(0, 30, 13)
        other = field + random.integers(-2, 3, 13) * (random.random(13) < 0.3)
        if random.random() < 0.5:
            other[[3, 7]] = other[[7, 3]]
        pairs.append([tree_from_field(field), tree_from_field(other)])
    for trees in pairs:
        result = distance(*named(trees), metric)
        forms[checked(result)] += 1
        checked(distance(*named(trees[::-1]), metric))
    assert set(forms) >= set(FORMS) - {"diagram"}


def test_the_sample_in_each_metric():
    a, b, c = read_field_trees(SAMPLES / "two_trees")
    assert distance(a, b).matching.explain() == (
        "The peak of 6.75 at (7, 1.67) joins the peak of 8.25 in 'a' but the peak of 10 in 'b'."
    )
    assert distance(a, b, "bottleneck").matching.explain().startswith("Every peak in 'a' has a")
    assert "in 'a' has no partner in 'c'. It stands 2.75" in distance(c, a).matching.explain()


@pytest.mark.parametrize(
    ("other", "sentence"),
    [
        (
            [9, 0, 9, 9, 9],
            "The pit of 4 at x = 3 in the first tree has no partner in the second tree. "
            "It lies 4 below its saddle, so removing it costs 2.",
        ),
        (
            [9, -1, 8, 4, 9],
            "The pit of 0 at x = 1 in the first tree falls to -1 in the second tree.",
        ),
        (
            [9, 0, 8, 4, 12],
            "The highest value is 9 at x = 4 in the first tree but 12 at x = 4 in the second tree.",
        ),
    ],
)
def test_join_trees_have_pits(other, sentence):
    trees = [tree_from_field(np.array(one), tree_type="join") for one in ([9, 0, 8, 4, 9], other)]
    assert distance(*trees).matching.explain() == sentence


def test_numbers_show_a_small_difference_of_large_values():
    trees = [path_tree([101300, top]) for top in (101325.25, 101325.27)]
    assert distance(*trees).matching.explain() == (
        "The peak of 101325.25 in the first tree rises to 101325.27 in the second tree."
    )


def test_a_place_has_the_axes_in_use():
    trees = [
        MergeTree([0, top], [-1, 0], name="t", points=[(0, 0, 0), place])
        for top, place in [(1, (1, 2, 0)), (2, (1, 2, 3))]
    ]
    assert distance(*trees).matching.explain() == (
        "The peak of 1 at (1, 2, 0) in the first tree rises to 2 at (1, 2, 3) in the second tree."
    )
