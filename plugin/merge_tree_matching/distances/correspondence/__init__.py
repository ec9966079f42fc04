"""The matching that a user reads: every branch, its partner, and a sentence on the distance.

Imports `tree` and the three links.
"""
