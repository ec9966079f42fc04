"""Writes all of `sample_states/data/`, or the same into the folder that is given."""

import sys
from pathlib import Path

from average_runs import runs
from figures import shapes
from landscapes import landscapes
from ridges import stability, two_trees
from street import vortex_street

if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[1] / "data"
    for generate in two_trees, landscapes, stability, vortex_street, shapes, runs:
        generate(folder)
