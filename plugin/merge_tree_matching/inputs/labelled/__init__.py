"""What xarray's objects mean: their space, their members, their positions and their gaps.

Start with `dataset.py`. `lazy`, `bare_arrays` and `point_lists` make such objects of what has no
labels yet. Of the inputs, imports `fields`; and xarray on first use.
"""
