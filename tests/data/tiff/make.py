"""Writes the files beside it."""

from pathlib import Path

import numpy as np
from tifffile import TiffWriter, imwrite

HERE = Path(__file__).parent
steps = np.random.default_rng(0).integers(0, 1000, (4, 18, 21))
np.save(HERE / "steps.npy", steps.astype("i2"))
GREY = {"photometric": "minisblack"}
FORMS = {
    "double": ("f8", {}),
    "half": ("f2", {}),
    "long": (">i8", {"bigtiff": True}),
    "tiles": ("u2", {"tile": (16, 16), "compression": "zlib"}),
    "lzw": (">i2", {"compression": "lzw", "predictor": True, "rowsperstrip": 5}),
    "predicted": ("f4", {"compression": "lzw", "predictor": True, "tile": (16, 16)}),
    "packbits": ("u4", {"compression": "packbits"}),
    "twelve_bits": ("u2", {"bitspersample": 12}),
}
for name, (kind, options) in FORMS.items():
    imwrite(HERE / f"flat_{name}.tif", steps[0].astype(kind), **options)
with TiffWriter(HERE / "flat_pyramid.tif") as file:
    file.write(steps[0].astype("u2"))
    file.write(steps[0, ::2, ::2].astype("u2"), subfiletype=1)
words = steps.astype("u2")
gaps = np.where(steps[0] > 950, 5000, steps[0]).astype("f4")
imwrite(HERE / "no_data.tif", gaps, extratags=[(42113, "s", 0, "5000")])
imwrite(HERE / "pages.tif", words, tile=(16, 16), compression="zlib", **GREY)
imwrite(HERE / "planes.tif", words, planarconfig="separate", **GREY)
imwrite(HERE / "bands.tif", np.moveaxis(words, 0, -1), planarconfig="contig", **GREY)
imwrite(HERE / "deep_colour.tif", np.moveaxis(words[:3], 0, -1), photometric="rgb")
for name, axes in ("frames", "TZYX"), ("channels", "ZCYX"):
    imwrite(HERE / f"{name}.tif", words.reshape(2, 2, 18, 21), imagej=True, metadata={"axes": axes})
imwrite(HERE / "zstd.tif", words[0], compression="zstd")
