"""Where the package's table of names still looks for `write_tracks`."""

from importlib import import_module

write_tracks = import_module("merge_tree_matching.workflows.tracks").write_tracks
