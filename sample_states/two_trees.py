"""Two fields that the bottleneck distance cannot tell apart, and a third that differs plainly."""

import staging
from paraview import simple as pv

layout = staging.start()
parts = {}
for name in "abc":
    field = pv.XMLImageDataReader(registrationName=name, FileName=[f"data/two_trees/{name}.vti"])
    tree = pv.MergeTreeFromField(registrationName=f"tree {name}", Input=field, Segmentation=1)
    parts[name] = [pv.OutputPort(tree, port) for port in (1, 2)]

layout.SplitVertical(0, 0.5)
for other, cell in ("b", 1), ("c", 2):
    distance = pv.MergeTreeMatchingDistance(
        registrationName=f"a to {other}", Input=parts["a"] + parts[other]
    )
    distance.AutomaticOffset, distance.Offset = 0, [11, 0, 0]
    bottleneck = pv.servermanager.Fetch(distance, idx=2).GetValueByName(0, "Bottleneck").ToDouble()

    layout.SplitHorizontal(cell, 0.5)
    title = f"fields a and {other}, at bottleneck distance {bottleneck:g}"
    view = staging.flat_view(layout, 2 * cell + 1, title)
    terrain = pv.WarpByScalar(
        registrationName=f"regions of a and {other}",
        Input=pv.OutputPort(distance, 4),
        Scalars=["POINTS", "height"],
    )
    display = pv.Show(terrain, view, Representation="Surface", Ambient=0.35, Diffuse=0.75)
    pv.ColorBy(display, ("POINTS", "MatchingColor"))
    view.InteractionMode = "3D"
    view.CameraFocalPoint = view.CenterOfRotation = [10.5, 1.7, 5.4]
    view.CameraPosition, view.CameraViewUp = [10.5, -40, 18], [0, 0, 1]
    view.CameraParallelScale = 7.2

    view = staging.flat_view(layout, 2 * cell + 2, kind="MatchingRenderView")
    staging.show_matching(distance, view)
    staging.frame_whole(view, pv.OutputPort(distance, 1), 1.6, 1.08)
staging.finish(layout, "two_trees", (1560, 940), distance)
