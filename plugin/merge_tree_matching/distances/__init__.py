"""The three distances between two trees: bottleneck <= interleaving <= matching.

Everything here sees split trees only. Each cost is one correctly rounded difference of input
values, and rounding keeps order, so costs are compared with no tolerance.
"""
