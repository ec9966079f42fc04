"""Two fields that the bottleneck distance cannot tell apart, and a third that differs plainly."""

import staging
from paraview import simple as pv

layout = staging.start()
fields = {
    name: pv.XMLImageDataReader(registrationName=name, FileName=[f"data/two_trees/{name}.vti"])
    for name in "abc"
}

layout.SplitVertical(0, 0.5)
for other, cell in ("b", 1), ("c", 2):
    distance = pv.MergeTreeMatchingDistance(
        registrationName=f"a to {other}", Input=[fields["a"], fields[other]]
    )
    distance.AutomaticOffset, distance.Offset = 0, [11, 0, 0]
    bottleneck = pv.servermanager.Fetch(distance, idx=2).GetValueByName(0, "Bottleneck").ToDouble()

    layout.SplitHorizontal(cell, 0.5)
    title = f"Fields a and {other}, at bottleneck distance {bottleneck:g}."
    view = staging.flat_view(layout, 2 * cell + 1, title)
    staging.show_terrain(distance, view, f"regions of a and {other}", 1, [0, -42, 13])
    staging.show_matching(distance, layout, 2 * cell + 2)
staging.finish(layout, "two_trees", (1200, 800), distance)
