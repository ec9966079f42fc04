"""The second link: partners for the big leaves, which give the lower bound.

Imports `tree` and `bottleneck`.
"""
