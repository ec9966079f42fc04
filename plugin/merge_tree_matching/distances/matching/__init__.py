"""The third link: BDTs and zigzags, which give the witness; and the published A* search.

Imports `tree`, `bottleneck` and `interleaving`.
"""
