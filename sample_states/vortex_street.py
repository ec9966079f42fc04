"""A time series through Group Time Steps. The heat map's pale diagonals lie one period apart."""

import staging
from paraview import simple as pv

layout = staging.start()
series = pv.PVDReader(registrationName="vortex street", FileName="data/vortex_street.pvd")
pv.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
steps = pv.GroupTimeSteps(registrationName="all steps", Input=series)
arcs = pv.OutputPort(
    pv.MergeTreeFromField(registrationName="trees", Input=steps, TreeType="Join Tree"), 1
)
distance = pv.MergeTreeMatchingDistance(registrationName="distance", Input=arcs, SecondTree=3)
distance.Layout, distance.AutomaticOffset, distance.Offset = "Domain", 0, [0, 3, 0]
summary = pv.MergeTreeEnsembleSummary(
    registrationName="summary", Input=distance, Clusters=1, KeyFrames=6
)

layout.SplitVertical(0, 0.55)
for cell in 1, 2:
    layout.SplitHorizontal(cell, 0.6)
view = staging.flat_view(layout, 3, "the speed at steps 0 (below) and 3, and its matched minima")
later = pv.ForceTime(registrationName="step 3", Input=series, ForcedTime=3)
first = pv.ForceTime(registrationName="step 0", Input=series, ForcedTime=0)
for step, shift in (first, [0, 0, 0]), (later, distance.Offset):
    display = staging.show_field(step, view, "speed", "X Ray", (0, 2.6))
    display.Ambient, display.Diffuse = 1, 0
    staging.shift(display, list(shift))
staging.show_matching(distance, view, 3)
staging.frame(view, 4.5, 3.0, 3.3)

view = staging.flat_view(layout, 4, "the distances repeat every 16 steps")
staging.show_heat_map(distance, view)
staging.axes(view, "step", "step", 3)

chart = staging.chart(layout, 5, "the mean distance dips at each period", "lag", "mean distance")
chart.ShowLegend = 0
lags = pv.Show(pv.OutputPort(summary, 5), chart, UseIndexForXAxis=0, XArrayName="Lag")
lags.SeriesVisibility, lags.SeriesColor = ["MeanDistance"], ["MeanDistance", "0.1", "0.45", "0.8"]

staging.show_map(summary, layout, 6, "on the map the steps go round", 1.4)
staging.finish(layout, "vortex_street", (1560, 1000), summary)
