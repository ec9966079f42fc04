"""Shape comparison: four classes of figures in five poses, by their average geodesic distance."""

import staging
from paraview import simple as pv

layout = staging.start()
figures = pv.XMLMultiBlockDataReader(registrationName="figures", FileName=["data/shapes.vtm"])
arcs = pv.OutputPort(pv.MergeTreeFromField(registrationName="trees", Input=figures), 1)
distance = pv.MergeTreeMatchingDistance(registrationName="distance", Input=arcs)

layout.SplitHorizontal(0, 0.52)
view = staging.flat_view(
    layout, 1, "people (trees 0-4), lizards (5-9), starfish (10-14), birds (15-19)"
)
display = staging.show_field(figures, view, "geodesic", "Viridis (matplotlib)", (0.8, 2.3))
display.Ambient, display.Diffuse = 0.35, 0.7
staging.colour_bar(display, view, "average geodesic distance", [0.89, 0.25], 0.5)
staging.frame(view, 8.7, -4.9, 9.2)

view = staging.flat_view(layout, 2, "each class is a pale block")
staging.show_heat_map(distance, view)
staging.axes(view, "tree", "tree", 3)
staging.finish(layout, "shapes", (1560, 680), distance)
