"""Two landscapes with their matched regions. The red hill crosses from one range to the other."""

import staging
from paraview import simple as pv

layout = staging.start()
fields = [
    pv.XMLImageDataReader(registrationName=name, FileName=[f"data/landscapes/{name}.vti"])
    for name in ("before", "after")
]
distance = pv.MergeTreeMatchingDistance(
    registrationName="before to after", Input=fields, AutomaticOffset=0, Offset=[13, 0, 0]
)

layout.SplitVertical(0, 0.39)
view = staging.flat_view(layout, 1, "The matched regions before (left) and after.")
staging.show_terrain(distance, view, "terrain", 0.45, [0, -40, 33])
staging.show_matching(distance, layout, 2)
staging.finish(layout, "regions", (1000, 900), distance)
