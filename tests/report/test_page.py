"""The report in a real browser."""

import base64
import csv
import io
import shlex

import numpy as np
import pytest
from PIL import Image

from merge_tree_matching import (
    distance,
    distance_matrix,
    summarize,
    trees_from_fields,
    write_report,
)
from merge_tree_matching.cli import main
from support import random_trees

pytestmark = pytest.mark.filterwarnings("ignore::merge_tree_matching.MergeTreeWarning")

NAMES = [
    "<img src=x onerror=f>",
    "</script><script>f()",
    '<a href="x">b</a>',
    "&amp; <b>%{x}",
    "{{ 7 * 7 }} 渦 <!--",
    "plain",
]


def landscape(step):
    """A fixed peak at (10, 10), one at (44, 30) that grows, and one at (30, 8) that wavers."""
    y, x = np.mgrid[:40, :60]
    peaks = (10, 10, 9), (44, 30, 2 + step**1.5 / 4), (30, 8, 1.5 + step % 2 / 10)
    return sum(top * np.exp(-np.hypot(x - at, y - up) / 4) for at, up, top in peaks)


def point_at(page, chart, x, y):
    """Moves the mouse to a place in the coordinates of a chart."""
    page.locator(chart).scroll_into_view_if_needed()
    place = page.locator(chart).evaluate(
        """(chart, [x, y]) => {
            const { left, top } = chart.getBoundingClientRect();
            const { xaxis, yaxis } = chart._fullLayout;
            return [left + xaxis._offset + xaxis.l2p(x), top + yaxis._offset + yaxis.l2p(y)];
        }""",
        [float(x), float(y)],
    )
    page.wait_for_timeout(350)  # or two clicks would be a double click
    page.mouse.move(*place)
    page.wait_for_selector("#tip")
    return page.inner_text("#tip")


def click(page):
    page.mouse.down()
    page.mouse.up()


def selected(page):
    return [int(page.input_value(menu)) for menu in ("#first", "#second")]


def choose(page, first, second):
    page.select_option("#second", index=second)
    page.select_option("#first", index=first)
    page.select_option("#second", index=second)


def pixel(page, side, x, y):
    address = page.locator("#fields canvas").nth(side).evaluate("canvas => canvas.toDataURL()")
    image = Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2])))
    return image.getpixel((int(x / 59 * image.width), int((1 - y / 39) * image.height)))[:3]


def test_views_are_linked_and_names_stay_text(opened, tmp_path):
    fields = [landscape(step) for step in range(6)]
    trees = trees_from_fields(fields)
    for tree, name in zip(trees, NAMES):
        tree.name = name
    summary = summarize(distance_matrix(trees), 2, series=False)
    write_report(summary, tmp_path / "a.html", trees, fields, title=NAMES[1])
    page = opened(tmp_path / "a.html")
    assert page.title() == page.inner_text("h1") == NAMES[1]
    assert all(finding in page.inner_text("#findings") for finding in summary.findings())
    assert page.locator("#heat-map .ytick").all_text_contents() == [
        NAMES[at] for at in summary.order
    ]

    assert NAMES[0] in point_at(page, "#map", *summary.position[0])
    click(page)
    assert selected(page) == [0, 1]
    assert NAMES[5] in point_at(page, "#map", *summary.position[5])
    page.keyboard.down("Shift")
    click(page)
    page.keyboard.up("Shift")
    assert selected(page) == [0, 5]
    ring = page.locator("#map .selected").first.bounding_box()
    page.mouse.move(ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2)
    page.locator("#tip:visible", has_text=NAMES[0]).wait_for()
    assert page.inner_text("#command").startswith("distance(trees[0], trees[5]")
    assert page.locator("#fields img").count() == 2 and page.is_hidden("#differences")

    row, column = summary.order.argsort()[[2, 1]]
    tip = point_at(page, "#heat-map", column, row)
    result = distance(trees[1], trees[2])
    assert tip.split("\n") == [NAMES[2], NAMES[1], f"{result.value:.4g}"]
    click(page)
    assert selected(page) == [2, 1]
    assert (
        page.inner_text("#distance") == f"{result.value:.4g} from {NAMES[1]} to {NAMES[2]}, exact"
    )
    told = result.matching.differences()
    assert page.locator("#differences li > :first-child").all_inner_texts() == list(
        told["Description"]
    )

    assert pixel(page, 0, 44, 30) == pixel(page, 1, 44, 30) != pixel(page, 0, 30, 8)
    for row, (x, y), other in (0, (44, 30), (30, 8)), (1, (30, 8), (44, 30)):
        assert (told["X"][row], told["Y"][row]) == (x, y)
        page.locator("#differences li").nth(row).hover()
        for side in 0, 1:
            assert pixel(page, side, x, y) == (255, 210, 31) != pixel(page, side, *other)
        lit = [one["y"][0] for one in page.evaluate("byId('trees').data") if "name" in one]
        assert lit == pytest.approx([fields[1][y, x], fields[2][y, x]], abs=1e-3)
    assert not page.locator("img[src=x], a").count()


def test_a_series_on_a_phone_and_the_command_that_it_quotes(opened, tmp_path, monkeypatch):
    (tmp_path / "my runs").mkdir()
    for step in range(8):
        np.save(tmp_path / "my runs" / f"step_{step}.npy", -landscape(step))
    options = ["--tree-type", "join", "--normalize", "--clusters", "1", "-j", "2"]
    assert main([str(tmp_path / "my runs"), *options, "--report", str(tmp_path / "a.html")]) == 0
    assert str(tmp_path) not in (tmp_path / "a.html").read_text(encoding="utf-8")
    page = opened(tmp_path / "a.html", 400)
    assert page.evaluate("document.documentElement.scrollWidth") == 400
    assert "--tree-type=join --normalize" in page.inner_text("#origin")
    assert page.locator("#key-frames img").count() == 2 and page.is_visible("#lags .scatterlayer")
    plates = page.locator(".plate img").evaluate_all("all => all.map(one => one.naturalWidth)")
    assert len(plates) == 2 and min(plates) > 600 and "3 tracks" in page.inner_text(".plate")
    assert "step_2\nstep_3" in point_at(page, "#steps", 2.5, 0.01)
    click(page)
    assert selected(page) == [2, 3] and "The pit of" in page.inner_text("#differences")

    choose(page, 7, 0)
    assert page.evaluate("document.documentElement.scrollWidth") == 400
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(page.inner_text("#command"))[1:]) == 0
    with open("differences.csv", newline="") as file:
        cost = float(next(csv.DictReader(file))["Cost"])
    assert page.inner_text("#distance") == f"{cost:.4g} from step_0 to step_7, exact"


def test_bounds_are_marked_with_trees_and_in_a_saved_matrix(opened, tmp_path):
    trees = [*random_trees(4, length=200), *random_trees(2, length=4)]
    matrix = distance_matrix(trees, search_limit=1)
    assert not matrix.exact.all() and matrix.exact[4, 5]
    write_report(matrix, tmp_path / "a.html", trees, search_limit=1)
    saved = {"names": list("abcdef"), "metric": "matching", "exact": matrix.exact}
    np.savez(tmp_path / "m.npz", values=matrix.values, **saved)
    assert main([str(tmp_path / "m.npz"), "--report", str(tmp_path / "b.html")]) == 0
    for name in "a.html", "b.html":
        page = opened(tmp_path / name)
        assert "distances are not exact" in page.inner_text("#findings")
        marked = np.array(page.evaluate("byId('heat-map').data[1].z")) == 1
        assert marked.sum() == (~matrix.exact).sum() // 2
        for first, second in (4, 5), np.argwhere(~matrix.exact)[0].tolist():
            choose(page, first, second)
            value, words = page.inner_text("#distance b"), page.inner_text("#distance")
            assert value.startswith("≤") == ("not" in words) != matrix.exact[first, second]
        assert 0 <= float(value[1:]) / matrix.values[first, second] - 1 < 1e-3
        assert page.locator("#trees .scatterlayer").count() == (name == "a.html")
    assert "mtmd INPUTS --first-tree" in page.inner_text("#command")
