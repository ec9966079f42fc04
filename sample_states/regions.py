"""Two landscapes with their matched regions. The red hill crosses from one range to the other."""

import staging
from paraview import simple as pv

layout = staging.start()
inputs = []
for name in "before", "after":
    field = pv.XMLImageDataReader(registrationName=name, FileName=[f"data/landscapes/{name}.vti"])
    tree = pv.MergeTreeFromField(registrationName=f"tree {name}", Input=field, Segmentation=1)
    inputs += [pv.OutputPort(tree, port) for port in (1, 2)]
distance = pv.MergeTreeMatchingDistance(
    registrationName="before to after", Input=inputs, AutomaticOffset=0, Offset=[13, 0, 0]
)

layout.SplitVertical(0, 0.47)
view = staging.flat_view(layout, 1, "before (left) and after")
terrain = pv.WarpByScalar(
    registrationName="terrain",
    Input=pv.OutputPort(distance, 4),
    Scalars=["POINTS", "height"],
    ScaleFactor=0.45,
)
display = pv.Show(terrain, view, Representation="Surface", Ambient=0.35, Diffuse=0.75)
pv.ColorBy(display, ("POINTS", "MatchingColor"))
view.InteractionMode = "3D"
view.CameraFocalPoint = view.CenterOfRotation = [12.5, 4, 1.2]
view.CameraPosition, view.CameraViewUp = [12.5, -36, 34], [0, 0, 1]
view.CameraParallelScale = 4.6

view = staging.flat_view(layout, 2, kind="MatchingRenderView")
staging.show_matching(distance, view)
staging.frame_whole(view, pv.OutputPort(distance, 1), 2.6, 1.08)
staging.finish(layout, "regions", (1400, 1000), distance)
