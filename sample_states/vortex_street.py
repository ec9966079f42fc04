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
distance = pv.MergeTreeMatchingDistance(registrationName="distance", Input=arcs, SecondTree=6)
distance.Layout, distance.AutomaticOffset, distance.Offset = "Domain", 0, [0, 3, 0]

layout.SplitHorizontal(0, 0.52)
view = staging.flat_view(
    layout, 1, "the speed at steps 0 (below) and 6, and the matching of its minima"
)
later = pv.ForceTime(registrationName="step 6", Input=series, ForcedTime=6)
first = pv.ForceTime(registrationName="step 0", Input=series, ForcedTime=0)
for step, shift in (first, [0, 0, 0]), (later, distance.Offset):
    display = staging.show_field(step, view, "speed", "X Ray", (0, 2.6))
    display.Ambient, display.Diffuse = 1, 0
    staging.shift(display, list(shift))
staging.colour_bar(staging.show_matching(distance, view, 3), view, "", [0.01, 0.07], 0.98)
staging.frame(view, 4.5, 2.6, 4.1)

view = staging.flat_view(layout, 2, "the distances repeat every 16 steps")
staging.show_heat_map(distance, view)
staging.axes(view, "step", "step", 3)
staging.finish(layout, "vortex_street", (1560, 680), distance)
