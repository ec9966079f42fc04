"""Shape comparison: four classes of figures in five poses, by their average geodesic distance."""

import staging
from paraview import simple as pv

layout = staging.start()
figures = pv.XMLMultiBlockDataReader(registrationName="figures", FileName=["data/shapes.vtm"])
arcs = pv.OutputPort(pv.MergeTreeFromField(registrationName="trees", Input=figures), 1)
distance = pv.MergeTreeMatchingDistance(registrationName="distance", Input=arcs)
summary = pv.MergeTreeEnsembleSummary(registrationName="summary", Input=distance)

layout.SplitHorizontal(0, 0.38)
layout.SplitHorizontal(2, 0.5)
view = staging.flat_view(layout, 1, "people, lizards, starfish and birds")
display = staging.show_field(figures, view, "geodesic", "Viridis (matplotlib)", (0.8, 2.3))
display.Ambient, display.Diffuse = 0.35, 0.7
staging.colour_bar(display, view, "average geodesic distance", [0.08, 0.03], 0.85)
staging.frame(view, 7.3, -5.6, 9.2)

view = staging.flat_view(layout, 5, "each class is a pale block")
staging.show_heat_map(distance, view)
staging.axes(view, "tree", "tree", 3)

staging.show_map(summary, layout, 6, "the map, by cluster", 0.85)
staging.finish(layout, "shapes", (1680, 600), summary)
