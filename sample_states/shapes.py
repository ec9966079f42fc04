"""Shape comparison: four classes of figures in five poses, by their average geodesic distance."""

import staging
from paraview import simple as pv

layout = staging.start()
figures = pv.XMLMultiBlockDataReader(registrationName="figures", FileName=["data/shapes.vtm"])
distance = pv.MergeTreeMatchingDistance(
    registrationName="distance", Input=figures, FirstName="person_3", SecondName="lizard_1"
)
summary = pv.MergeTreeEnsembleSummary(registrationName="summary", Input=distance)

layout.SplitVertical(0, 0.5)
for cell in 1, 2:
    layout.SplitHorizontal(cell, 0.5)
view = staging.flat_view(layout, 3, "People, lizards, starfish and birds.")
display = staging.show_field(figures, view, "geodesic", "Viridis (matplotlib)", (0.8, 2.3))
display.Ambient, display.Diffuse = 0.35, 0.7
staging.colour_bar(display, view, "mean geodesic distance")
staging.show_heat_map(distance, layout, 4, "Each class is a pale block.")
staging.show_matching(distance, layout, 5)
staging.show_map(summary, layout, 6, "The map, by cluster.").ShowCaption = 0
staging.finish(layout, "shapes", (1200, 860), summary)
