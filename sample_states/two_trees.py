"""Two fields that the bottleneck distance cannot tell apart, and a third that differs plainly."""

import staging
from paraview import simple as pv

layout = staging.start()
fields = {
    name: pv.XMLImageDataReader(registrationName=name, FileName=[f"data/two_trees/{name}.vti"])
    for name in "abc"
}
arcs = {
    name: pv.OutputPort(pv.MergeTreeFromField(registrationName=f"tree {name}", Input=field), 1)
    for name, field in fields.items()
}
layout.SplitVertical(0, 0.5)
for other, cell in ("b", 1), ("c", 2):
    planar = pv.MergeTreeMatchingDistance(
        registrationName=f"a to {other}", Input=[arcs["a"], arcs[other]]
    )
    pairs = pv.servermanager.Fetch(planar, idx=2)
    matching, bottleneck = (
        pairs.GetValueByName(0, one).ToDouble() for one in ("Distance", "Bottleneck")
    )

    layout.SplitHorizontal(cell, 0.4)
    view = staging.flat_view(layout, 2 * cell + 1, f"fields a and {other}")
    for name, shift in ("a", 0), (other, 11):
        terrain = pv.WarpByScalar(
            registrationName=f"terrain {name}", Input=fields[name], ScaleFactor=1
        )
        display = staging.show_field(terrain, view, "height", "Viridis (matplotlib)", (0, 10))
        display.Ambient, display.Diffuse = 0.3, 0.75
        staging.shift(display, [shift, 0, 0])
    view.CameraFocalPoint, view.CameraPosition = [10.5, 1.7, 5.4], [10.5, -40, 18]
    view.CameraViewUp, view.CameraParallelScale = [0, 0, 1], 7.9

    title = (
        f"trees a and {other}:  bottleneck distance {bottleneck:g},  matching distance {matching:g}"
    )
    view = staging.flat_view(layout, 2 * cell + 2, title)
    staging.colour_bar(staging.show_matching(planar, view), view, "", [0.95, 0.25], 0.5)
    staging.axes(view, "", "height", 1)
    staging.frame(view, 9.4, 5.9, 6.4)
staging.finish(layout, "two_trees", (1560, 860), planar)
