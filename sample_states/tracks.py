"""The minima of a vortex street, followed through its time steps."""

import staging
from paraview import simple as pv

TIME_SCALE = 0.08

layout = staging.start()
series = pv.PVDReader(registrationName="vortex street", FileName="data/vortex_street.pvd")
pv.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
tracks = pv.MergeTreeTracking(
    registrationName="tracks",
    Input=series,
    TreeType="Join Tree",
    MaximumMove=0.5,
    MinimumPersistence=5,
    ThresholdUnits="Percent of Range",
    Layout="Space and Time",
    TimeScale=TIME_SCALE,
)

view = staging.flat_view(layout, 0, "The minima of the speed, through time.", "TrackRenderView")
display = staging.show_field(series, view, "speed", "X Ray", (0, 2.6))
display.Ambient, display.Diffuse = 1, 0
display = pv.Show(tracks, view, "TrackRepresentation", LineWidth=4)
pv.ColorBy(display, ("CELLS", "TrackColor"))
grid = view.AxesGrid
grid.Visibility, grid.GridColor, grid.DataScale = 1, [0.7, 0.7, 0.7], [1, 1, TIME_SCALE]
grid.XTitle, grid.YTitle, grid.ZTitle = "x", "y", "time  "
grid.AxesToLabel = 7  # each axis once
grid.XAxisUseCustomLabels, grid.XAxisLabels = 1, list(range(1, 9))
grid.ZAxisUseCustomLabels, grid.ZAxisLabels = 1, [0, 15, 30, 45]
for name in (axis + part for axis in "XYZ" for part in ("Title", "Label")):
    setattr(grid, f"{name}Color", staging.INK)
    setattr(grid, f"{name}FontSize", 14)
staging.look_from(view, [-5.5, -31, 18])
staging.finish(layout, "tracks", (1200, 800), tracks)
