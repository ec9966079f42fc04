"""The steps of a time series as members. The heat map's pale diagonals lie one period apart."""

import staging
from paraview import simple as pv

layout = staging.start()
series = pv.PVDReader(registrationName="vortex street", FileName="data/vortex_street.pvd")
pv.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
distance = pv.MergeTreeMatchingDistance(
    registrationName="distance",
    Input=series,
    TreeType="Join Tree",
    SecondTree=1,
    DisplayThreshold=5,
)
distance.AutomaticOffset, distance.Offset = 0, [0, -3, 0]
summary = pv.MergeTreeEnsembleSummary(
    registrationName="summary", Input=distance, Clusters=1, KeyFrames=6
)

layout.SplitHorizontal(0, 0.55)
layout.SplitVertical(1, 0.42)
layout.SplitVertical(2, 0.55)
title = (
    "The basins of the speed's minima in the pair's two steps, coloured as their branches below."
)
pv.Show(pv.OutputPort(distance, 4), staging.flat_view(layout, 3, title), Ambient=1, Diffuse=0)
staging.show_matching(distance, layout, 4)
staging.show_heat_map(distance, layout, 5, "The distances repeat every 16 steps.")
title = "On the map the steps go round, once in each period."
staging.show_map(summary, layout, 6, title).ShowCaption = 0
staging.finish(layout, "vortex_street", (1200, 860), summary)
