"""The matching that a user reads: every branch, its partner, and what changed, in words.

Imports `tree` and the three links.
"""
