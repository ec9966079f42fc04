"""The paper's stability test: bottleneck <= matching <= L-infinity under 36 perturbations."""

import staging
from paraview import simple as pv

layout = staging.start()
fields = pv.XMLMultiBlockDataReader(registrationName="fields", FileName=["data/stability.vtm"])
trees = pv.MergeTreeFromField(registrationName="trees", Input=fields)
matching = pv.MergeTreeMatchingDistance(registrationName="matching", Input=trees)
bottleneck = pv.MergeTreeMatchingDistance(
    registrationName="bottleneck", Input=trees, Metric="Bottleneck"
)
table = pv.servermanager.Fetch(matching)
swapped = [row for row in range(37) if table.GetValueByName(row, "SaddlesSwap").ToInt()]
matching.SecondTree = max(swapped, key=lambda row: table.GetValue(row, 0).ToDouble())

layout.SplitHorizontal(0, 0.5)
chart = staging.chart(
    layout,
    1,
    "Distance from the baseline",
    "perturbation, by the direction of its plane",
    "distance",
)
chart.BottomAxisUseCustomRange = chart.LeftAxisUseCustomRange = 1
chart.BottomAxisRangeMinimum, chart.BottomAxisRangeMaximum = 1, 36
chart.LeftAxisRangeMinimum, chart.LeftAxisRangeMaximum = 0, 0.5
chart.LegendLocation = "TopLeft"
#: A table, and for each column that is shown its label, colour, marker and line width.
series = [
    (
        matching,
        {
            "LInfinity": ("L-infinity", (0.5, 0.5, 0.5), 0, 2),
            "Tree00": ("matching", (0.9, 0.15, 0.2), 4, 3),
        },
    ),
    (bottleneck, {"Tree00": ("bottleneck", (0.1, 0.45, 0.8), 3, 2)}),
]
for source, columns in series:
    display = pv.Show(source, chart, UseIndexForXAxis=0, XArrayName="treeID")
    display.SeriesVisibility = list(columns)
    for at, name in enumerate(
        ["SeriesLabel", "SeriesColor", "SeriesMarkerStyle", "SeriesLineThickness"]
    ):
        rows = (
            [column, *(style[at] if at == 1 else [style[at]])] for column, style in columns.items()
        )
        setattr(display, name, [str(one) for row in rows for one in row])
    display.SeriesMarkerSize = [
        one for column in columns for one in (column, "9" if source is matching else "5")
    ]

staging.show_matching(matching, layout, 2)
staging.finish(layout, "stability", (1200, 480), matching)
