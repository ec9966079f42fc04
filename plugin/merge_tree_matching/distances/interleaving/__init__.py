"""The second link: partners for the big leaves, which give the lower bound.

Two methods are complete: `backtracking` for a few leaves, and `learning`. For many leaves,
`probing` chooses costs. At each, `placing` completes the pairs that were `guessed` by place or by
`shapes`, and hands the leaves that stick to `least_cost`, which solves them by learning.
Imports `tree` and `bottleneck`.
"""
