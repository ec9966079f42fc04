"""The second link: partners for the big leaves, which give the lower bound.

`placing` gives them partners one by one. Where that fails it hands a few to `least_cost`, which
probes costs through `learning`. Imports `tree` and `bottleneck`.
"""
