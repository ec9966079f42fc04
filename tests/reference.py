"""The definition, written out in exact arithmetic, and sharing no code with the package.

A BDT here is a dictionary from a leaf to (saddle value, leaf value, parent leaf or None).
"""

import math
from fractions import Fraction
from itertools import combinations, permutations, product


def limit_spread(start, end, pairs):
    """Play the forward zigzag, list every element of its limit, and return the widest spread."""
    back = {partner: branch for branch, partner in pairs.items()}

    def own(branch):
        return None if branch is None else back.get(branch, ("new", branch))

    parent = {branch: row[2] for branch, row in start.items()}
    elements = {(branch, side): {(row[side],)} for branch, row in start.items() for side in (0, 1)}

    def take(place, value):
        elements[place] = {(*element, value) for element in elements[place]}
        if len(elements[place]) > 500:  # they double at each swap; keep one of each range
            elements[place] = {(min(one), max(one), value) for one in elements[place]}

    def become(branch, row):
        take((branch, 0), row[0])
        take((branch, 1), row[1])

    def to_root(branch):
        return [] if branch is None else [branch, *to_root(parent[branch])]

    depth = {branch: len(to_root(branch)) for branch in start}
    for branch, row in end.items():
        if branch not in back:
            parent[own(branch)] = own(row[2])
            for side in 0, 1:
                elements[own(branch), side] = {((row[0] + row[1]) / 2, row[side])}
    queue = []
    for branch, partner in pairs.items():
        if parent[branch] == own(end[partner][2]):
            become(branch, end[partner])
        else:
            queue.append(branch)
    queue.sort(key=lambda one: (depth[one], *start[one][:2], *end[pairs[one]][:2], one))
    moved = set(queue)
    while queue:
        branch = queue.pop(0)
        target = own(end[pairs[branch]][2])
        old, new = to_root(parent[branch]), to_root(target)
        if branch in new:
            queue.append(branch)
            continue
        for other in [one for one in old if one not in new] + [
            o for o in new[::-1] if o not in old
        ]:
            take((branch, 0), next(iter(elements[other, 0]))[-1])
            elements[branch, 0] = elements[other, 0] = elements[branch, 0] | elements[other, 0]
        parent[branch] = target
        become(branch, end[pairs[branch]])
    for branch, row in start.items():
        if branch not in pairs:
            become(branch, [(row[0] + row[1]) / 2] * 2)
    return max(max(one) - min(one) for ends in elements.values() for one in ends), moved


class Tree:
    """A split tree in normal form, as nested (value, children), with leaves (value, number)."""

    def __init__(self, values, parents):
        values = [Fraction(value) for value in values]
        children = {node: [] for node in range(-1, len(values))}
        for node, parent in enumerate(parents):
            children[parent].append(node)

        def above(node):
            return [part for child in children[node] for part in over(child, values[node])]

        def over(node, floor):
            parts = above(node)
            if values[node] == floor or len(parts) == 1:
                return parts
            return [(values[node], parts or node)]

        (root,) = children[-1]
        parts = above(root) or [(values[root], 0)]  # a constant tree has one leaf
        self.root, self.top = values[root], parts[0] if len(parts) == 1 else (values[root], parts)
        self.heights = dict(self._leaves(self.top))

    def _leaves(self, node):
        if not isinstance(node[1], list):
            return [(node[1], node[0])]
        return [leaf for child in node[1] for leaf in self._leaves(child)]

    def bdts(self, choose=lambda heads: heads):
        def below(node):
            if not isinstance(node[1], list):
                yield node[1], {}
                return
            for parts in product(*(list(below(child)) for child in node[1])):
                heads = [head for head, _ in parts]
                for winner in choose(heads):
                    bdt = {leaf: row for _, part in parts for leaf, row in part.items()}
                    bdt.update({one: (node[0], self.heights[one], winner) for one in heads})
                    del bdt[winner]
                    yield winner, bdt

        return [
            {**bdt, head: (self.root, self.heights[head], None)} for head, bdt in below(self.top)
        ]

    def elder_rule_bdts(self):
        """One for each tie-break."""
        height = self.heights.get
        return self.bdts(lambda heads: [h for h in heads if height(h) == max(map(height, heads))])

    def merge(self):
        """Where every two leaves merge."""
        heights = {(leaf, leaf): height for leaf, height in self.heights.items()}
        waiting = [self.top]
        for value, children in waiting:
            if isinstance(children, list):
                waiting += children
                for one, other in permutations(children, 2):
                    for (a, _), (b, _) in product(self._leaves(one), self._leaves(other)):
                        heights[a, b] = value
        return heights


def may_go_unmatched(bdt, unmatched, elder_rule_bdts):
    return any(
        all(pairs[leaf][2] is not None and pairs[leaf][0] == bdt[leaf][0] for leaf in unmatched)
        for pairs in elder_rule_bdts
    )


def within_reach(a, b, maximum_move):
    """The pairs of leaves that may be partners. Leaf 0 is the global maximum."""
    here, there = a.points[: a.n_leaves], b.points[: b.n_leaves]
    return {(0, 0)} | {
        (i, j)
        for i, j in product(range(a.n_leaves), range(b.n_leaves))
        if not maximum_move or math.sqrt(sum((here[i] - there[j]) ** 2)) <= maximum_move
    }


def own_tie_break(tree):
    """The elder-rule BDT that has the tree's own diagram, leaf by leaf."""
    saddles = (tree.sign * tree.diagram[:, 0]).tolist()
    plain = Tree(tree.sign * tree.values, tree.parents.tolist())
    (bdt,) = plain.bdts(lambda heads: [min(heads, key=lambda head: (saddles[head], head))])
    assert [bdt[leaf][0] for leaf in range(len(bdt))] == saddles
    return bdt


def enumerated(a, b, maximum_move=None):
    """The matching distance of two tiny split trees: the least cost of every zigzag there is."""
    allowed = within_reach(a, b, maximum_move)
    limited = len(allowed) < a.n_leaves * b.n_leaves
    sides = []
    for given in a, b:
        tree = Tree(given.values, given.parents.tolist())
        tie_breaks = [own_tie_break(given)] if limited else tree.elder_rule_bdts()
        sides.append([])
        for bdt in tree.bdts():
            root = next(leaf for leaf, row in bdt.items() if row[2] is None)
            rest = set(bdt) - {root}
            for kept in (one for size in range(len(bdt)) for one in combinations(rest, size)):
                if may_go_unmatched(bdt, rest - set(kept), tie_breaks):
                    sides[-1].append((bdt, root, kept))
    costs = []
    for (first, root, kept), (second, other_root, other_kept) in product(*sides):
        for partners in permutations(other_kept) if len(kept) == len(other_kept) else ():
            pairs = {root: other_root, **dict(zip(kept, partners))}
            if not allowed.issuperset(pairs.items()):
                continue
            costs.append(limit_spread(first, second, pairs)[0])
            costs.append(limit_spread(second, first, {v: k for k, v in pairs.items()})[0])
    return float(min(costs))


def replayed(matching):
    """Check that a returned matching is a legal one, and return its cost by the definition."""
    bdts = []
    for side, given in enumerate([matching.first, matching.second]):
        sign = given.tree.sign
        tree = Tree(sign * given.tree.values, given.tree.parents.tolist())
        bdt = {
            leaf: (Fraction(sign * saddle), Fraction(sign * height), None if parent < 0 else parent)
            for leaf, (saddle, height, parent) in enumerate(
                zip(given.saddle, given.leaf, given.parent.tolist())
            )
        }

        def as_given(heads, bdt=bdt):
            return [head for head in heads if bdt[head][2] not in heads]

        assert tree.bdts(as_given) == [bdt] or not given.tree.value_range, "not a BDT of its tree"
        listed = [pair[side] for pair in matching.pairs if pair[side] is not None]
        assert sorted(listed) == sorted(bdt), "a branch is missing or is listed twice"
        unmatched = {pair[side] for pair in matching.pairs if pair[1 - side] is None}

        def favouring_the_matched(heads, tree=tree, unmatched=unmatched, bdt=bdt):
            top = max(tree.heights[head] for head in heads)
            tied = [head for head in heads if tree.heights[head] == top]
            return (
                tied
                if len(bdt) < 12
                else [min(tied, key=lambda head: (head in unmatched, bdt[head][0]))]
            )

        assert not unmatched or may_go_unmatched(bdt, unmatched, tree.bdts(favouring_the_matched))
        bdts.append(bdt)
    pairs = {pair.first: pair.second for pair in matching.pairs if None not in pair[:2]}
    assert all((bdts[0][a][2] is None) == (bdts[1][b][2] is None) for a, b in pairs.items())
    side = {"forward": 0, "backward": 1}[matching.direction]
    if side:
        pairs = {partner: branch for branch, partner in pairs.items()}
    cost, moved = limit_spread(bdts[side], bdts[1 - side], pairs)
    for pair in matching.pairs:
        matched = "move" if pair[side] in moved else "relabel"
        expected = "insert" if pair.first is None else "delete" if pair.second is None else matched
        assert pair.operation == expected
    return float(cost)


def bottleneck(a, b, maximum_move=None):
    """The bottleneck distance of two tiny trees, over every matching of their diagrams."""
    allowed = within_reach(a, b, maximum_move)
    costs = []
    for size in range(min(a.n_leaves, b.n_leaves)):
        for chosen in product(
            combinations(range(1, a.n_leaves), size), permutations(range(1, b.n_leaves), size)
        ):
            pairs = [(0, 0), *zip(*chosen)]
            if allowed.issuperset(pairs):
                apart = [max(abs(a.diagram[i] - b.diagram[j])) for i, j in pairs]
                left = [
                    abs(leaf - saddle) / 2
                    for tree, own in zip((a, b), chosen)
                    for branch, (saddle, leaf) in enumerate(tree.diagram)
                    if branch and branch not in own
                ]
                costs.append(max(apart + left))
    return min(costs)


def interleaving(a, b, maximum_move=None):
    """The interleaving distance of two tiny split trees, over every partial matching of leaves."""
    trees = Tree(a.values, a.parents.tolist()), Tree(b.values, b.parents.tolist())
    allowed = within_reach(a, b, maximum_move)
    merge = [tree.merge() for tree in trees]
    halves = [
        {
            leaf: (row[1] - row[0]) / 2 if row[2] is not None else float("inf")
            for leaf, row in bdt.items()
        }
        for bdt in map(own_tie_break, (a, b))
    ]
    costs = []
    for size in range(1, 1 + min(map(len, halves))):
        for chosen in product(combinations(halves[0], size), permutations(halves[1], size)):
            pairs = list(zip(*chosen))
            if not allowed.issuperset(pairs):
                continue
            apart = [
                abs(merge[0][i, j] - merge[1][k, m]) for (i, k), (j, m) in product(pairs, pairs)
            ]
            left = [
                half[leaf] for half, own in zip(halves, chosen) for leaf in half if leaf not in own
            ]
            costs.append(max(apart + left))
    return float(max(min(costs), abs(trees[0].root - trees[1].root)))
