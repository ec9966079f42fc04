import numpy as np
import pytest

from merge_tree_matching import MergeTreeWarning
from merge_tree_matching.outputs.geometry import lettering
from support import unavailable


def test_japanese_names_are_drawn_and_differ():
    if lettering.font_file_for("渦") is None:
        unavailable("no Japanese font is installed")
    one, other, mixed = (lettering.lettering(words) for words in ("渦", "波", "渦_1"))
    assert one.any() and not np.array_equal(one, other)
    assert mixed.sum() > one.sum()


def test_a_letter_of_no_font_is_spelled_as_its_code(monkeypatch):
    monkeypatch.setattr(lettering, "_system_fonts", list)
    with pytest.warns(MergeTreeWarning, match="No installed font"):
        drawn = lettering.lettering("a嵐")
    assert np.array_equal(drawn, lettering.lettering("a\\u5d50"))
