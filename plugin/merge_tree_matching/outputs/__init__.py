"""Results as tables, skeletons, files, drawings and pictures.

Imports `datasets` and all before it, but no input.
"""
