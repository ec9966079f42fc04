"""Of the matchings that cost what a proof does, one that grants the leaves' wishes.

If the distance is not exact, a free choice may cost less than the value that was reported. Then
the pairs that set the proof's cost are kept, and as a last resort all of them.
"""

from __future__ import annotations

from ..interleaving.leaf_matching import LeafPairs, inverse, unmatched_cost
from ..matching.zigzag import Witness
from .blame import behind_the_cost
from .layers import Layered, Stuck, layered, of_witness, with_elders
from .pair_costs import pair_costs
from .partners import Pair, granted
from .wishes import MOST_LEAVES, Wishes

#: Matchings of leaves tried for a zigzag: so many at most, and with so many pairs in all.
_ATTEMPTS, _ATTEMPT_PAIRS = 12, 10_000


def nearest_pairs(wishes: Wishes, proof: LeafPairs) -> LeafPairs:
    """For the bottleneck and the interleaving distance."""
    if max(wishes.big) > MOST_LEAVES:
        return proof
    pairs = granted(wishes, proof)
    if _cost(wishes, pairs) == wishes.delta:
        return pairs
    costs = pair_costs(*wishes.trees, proof, wishes.diagram_only)
    critical = with_elders(wishes, proof, [max(costs, key=costs.__getitem__)], set())
    for pinned in critical, proof:
        pairs = granted(wishes, proof, pinned, _of_critical_leaves(wishes, proof))
        if _cost(wishes, pairs) == wishes.delta:
            return pairs
    return proof


def nearest_zigzag(wishes: Wishes, witness: Witness) -> Witness:
    if max(wishes.big) > MOST_LEAVES:
        return witness
    given = of_witness(witness)
    proof = given.pairs
    found = _zigzag_anew(wishes, proof, None, set())
    if found and found.cost == wishes.delta:
        return found
    banned = _of_critical_leaves(wishes, proof)
    for leaves in behind_the_cost(witness) if found else ():
        critical = with_elders(wishes, proof, leaves, set())
        found = _zigzag_anew(wishes, proof, given._replace(pairs=critical), banned)
        if found and found.cost == wishes.delta:
            return found
    found = layered(wishes, granted(wishes, proof, proof, banned), given).witness
    return found if found.cost == wishes.delta else witness


def _zigzag_anew(
    wishes: Wishes, proof: LeafPairs, kept: Layered | None, banned: set[Pair]
) -> Witness | None:
    """Where the big leaves have no zigzag, the least pair is banned, and later all are pinned."""
    pinned, banned = set(kept.pairs if kept else ()), set(banned)
    spent = 0
    for attempt in range(_ATTEMPTS):
        pairs = granted(wishes, proof, sorted(pinned), banned)
        try:
            return layered(wishes, pairs, kept).witness
        except Stuck as stuck:
            for near in filter(None, stuck.faults):
                banned.add(max(((leaf, pairs[leaf]) for leaf in near), key=sum))
                if 2 * attempt >= _ATTEMPTS:
                    pinned.update(proof.keys() & near)
        spent += len(pairs)
        if spent > _ATTEMPT_PAIRS:
            break
    return None


def _cost(wishes: Wishes, pairs: LeafPairs) -> float:
    first, second = wishes.trees
    costs = pair_costs(first, second, pairs, wishes.diagram_only).values()
    return max(*costs, unmatched_cost(first, pairs), unmatched_cost(second, inverse(pairs)))


def _of_critical_leaves(wishes: Wishes, proof: LeafPairs) -> set[Pair]:
    """The wishes of leaves that set the proof's cost by having no partner."""
    first, second = wishes.trees
    taken = set(proof.values())
    return {
        (leaf, partner)
        for leaf, partner in wishes.all_choices
        if (first.half[leaf] == wishes.delta and leaf not in proof)
        or (second.half[partner] == wishes.delta and partner not in taken)
    }
