"""Twenty runs and their average. Two of the five hills are in only some of the runs."""

from pathlib import Path

import staging
from paraview import simple as pv

layout = staging.start()
files = sorted(one.as_posix() for one in Path("data/runs").iterdir())
runs = pv.XMLImageDataReader(registrationName="runs", FileName=files)
average = pv.MergeTreeAverage(registrationName="average", Input=runs)

layout.SplitVertical(0, 0.45)
view = staging.flat_view(layout, 1, "One run, and the average's features, sized by their support.")
staging.show_field(runs, view, "height", "Blues", (0, 10))
leaves = pv.Threshold(
    registrationName="leaves",
    Input=average,
    Scalars=["POINTS", "Support"],
    LowerThreshold=0,
    UpperThreshold=1,
)
marks = pv.Glyph(
    registrationName="features",
    Input=leaves,
    GlyphType="Sphere",
    ScaleArray=["POINTS", "Support"],
    ScaleFactor=0.7,
    GlyphMode="All Points",
)
marks.GlyphType.ThetaResolution = 32
display = pv.Show(marks, view, Ambient=1, Diffuse=0, AmbientColor=[0.84, 0.37, 0])
display.ColorArrayName = ["POINTS", ""]
pv.Show(pv.OutputPort(average, 4), staging.flat_view(layout, 2))
staging.finish(layout, "average", (1100, 900), average)
