"""The minima of a vortex street, followed through its time steps."""

import staging
from paraview import simple as pv

layout = staging.start()
series = pv.PVDReader(registrationName="vortex street", FileName="data/vortex_street.pvd")
pv.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
trees = pv.MergeTreeFromField(registrationName="trees", Input=series, TreeType="Join Tree")
tracks = pv.MergeTreeTracking(
    registrationName="tracks",
    Input=pv.OutputPort(trees, 1),
    PersistenceThreshold=5,
    ThresholdUnits="Percent of Range",
    Layout="Space and Time",
    TimeScale=0.08,
)

view = staging.flat_view(layout, 0, "the minima of the speed, with time running upward")
display = staging.show_field(series, view, "speed", "X Ray", (0, 2.6))
display.Ambient, display.Diffuse = 1, 0
display = pv.Show(tracks, view, "TrackRepresentation", LineWidth=4)
pv.ColorBy(display, ("CELLS", "TrackColor"))
view.InteractionMode = "3D"
view.CameraFocalPoint = view.CenterOfRotation = [4.5, 1.3, 1.9]
view.CameraPosition, view.CameraViewUp = [-1, -30, 24], [0, 0, 1]
view.CameraParallelScale = 3.05
staging.finish(layout, "tracks", (1280, 800), tracks)
