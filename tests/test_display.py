import pytest

from merge_tree_matching.filters.messages import remedy_first
from merge_tree_matching.outputs.drawing.map_style import DISTINCT_CLUSTERS, cluster_colour


@pytest.mark.parametrize(
    ("given", "shown"),
    [
        ("Input 1 is empty. Remove it.", "Remove it. Input 1 is empty."),
        ("Nodes are no tree: connect arcs too.", "Connect arcs too. Nodes are no tree."),
        ("'a. Use b' is flat. Use c. Or d.", "Use c. Or d. 'a. Use b' is flat."),
        ("It's cut, and so's b. If not, mend it.", "If not, mend it. It's cut, and so's b."),
        ("Give two steps. Use a series.", "Give two steps. Use a series."),
        ("4 clusters. Sizes: 5, 5.", "4 clusters. Sizes: 5, 5."),
    ],
)
def test_the_remedy_comes_first(given, shown):
    assert remedy_first(given) == shown


def test_no_two_clusters_have_one_colour():
    assert len(set(map(cluster_colour, range(DISTINCT_CLUSTERS)))) == DISTINCT_CLUSTERS
