"""The second link: partners for the big leaves, which give the lower bound.

Two methods are complete: `backtracking` for a few leaves, and `learning`. `placing` goes through
many leaves greedily, and hands those that stick to `least_cost`, which probes costs by learning.
Imports `tree` and `bottleneck`.
"""
