"""The manual's examples run, and its links lead somewhere."""

import re

import pytest

from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", one).lower().replace(" ", "-") for one in headings
            ]


@pytest.mark.parametrize(
    ("page", "printed"),
    [
        ("README.md", "1.0 True The peak of 6.75 at (7, 1.67) joins"),
        ("docs/python.md", "1.0 True"),
        ("docs/matching.md", "The peak of"),
        ("docs/summary.md", "4 clusters, with a silhouette of 0.76"),
        ("docs/tracking.md", "13 tracks over 48 steps"),
        ("docs/nearest.md", "['person_2', 'person_3'] True"),
        ("docs/average.md", "[0.25, 0.7, 1.0, 1.0, 1.0]"),
    ],
)
def test_the_python_examples_run(page, printed, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec((ROOT / page).read_text(encoding="utf-8").split("```python")[1].split("```")[0], {})
    assert capsys.readouterr().out.startswith(printed)
