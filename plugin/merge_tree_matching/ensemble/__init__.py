"""The matrix of many trees, its settings, and how its pairs are shared out.

Imports `tree` and `distances`.
"""
