"""Many trees: their matrix, rows against columns, nearest members, and how work is shared out.

Imports `tree` and `distances`.
"""
