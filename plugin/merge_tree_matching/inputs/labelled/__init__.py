"""What xarray's objects mean: their space, their members, their positions and their gaps.

Start with `dataset.py`. Of the inputs, imports `fields`; xarray itself is never imported here.
"""
