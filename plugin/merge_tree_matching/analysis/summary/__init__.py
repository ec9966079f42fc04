"""From a distance matrix to clusters, a map, outliers, key frames and lags.

`summarize.py` is the way in. Imports what `analysis` may.
"""
