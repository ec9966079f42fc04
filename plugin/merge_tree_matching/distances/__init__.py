"""The three distances between two trees: bottleneck <= interleaving <= matching.

Each has a folder, and `chain` runs them in turn. Imports `tree`.

Everything here sees split trees only. Each cost is one correctly rounded difference of input
values, and rounding keeps order, so costs are compared with no tolerance.
"""
