"""The colours and styles that ParaView starts with, in the form of its settings file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ...outputs.drawing import colours, roles
from ...outputs.drawing.map_style import DISTINCT_CLUSTERS, cluster_colour
from ...outputs.drawing.ramp import RAMP
from ...outputs.geometry.summary import ORDERED_DISTANCE
from .overlay import INK

#: For the legend in a flat view, which keeps room for one of this width.
SMALL_LEGEND = {
    "TitleFontSize": 12,
    "LabelFontSize": 12,
    "ScalarBarThickness": 12,
    "ScalarBarLength": 0.6,
    "AddRangeLabels": 0,
}
_WHITE = (1.0, 1.0, 1.0)
_UNLIT = {"Ambient": 1.0, "Diffuse": 0.0}
_FLAT = {
    "InteractionMode": 1,
    "CameraParallelProjection": 1,
    "OrientationAxesVisibility": 0,
    "UseColorPaletteForBackground": 0,
    "Background": _WHITE,
}


def shared_settings(flat_views: Sequence[str]) -> dict[str, Any]:
    clusters = {at: (str(at), cluster_colour(at)) for at in range(DISTINCT_CLUSTERS)}
    points = [(at, *(part / 255 for part in colour)) for at, colour in enumerate(RAMP)]
    ramp = {"ColorSpace": 0, "NanColor": INK, "RGBPoints": [one for row in points for one in row]}
    tables = {
        colours.ARRAY: _categories(colours.APPEARANCE, NanColor=_WHITE),
        roles.ARRAY: _categories(
            roles.APPEARANCE,
            EnableOpacityMapping=1,
            IndexedOpacities=[own[2] for own in roles.APPEARANCE.values()],
        ),
        "ClusterID": _categories(clusters, ShowIndexedColorActiveValues=1),
        "Distance": ramp,
        ORDERED_DISTANCE: ramp,
    }
    dots = {"PointSize": 10, "RenderPointsAsSpheres": 1, "Ambient": 0.7, "Diffuse": 0.3}
    return {
        "array_lookup_tables": {name: {"PVLookupTable": table} for name, table in tables.items()},
        "views": dict.fromkeys(flat_views, _FLAT),
        "representations": {
            "MatchingRepresentation": {"LineWidth": 2.5, **_UNLIT},
            "HeatMapRepresentation": {"Scale": (1, -1, 1), **_UNLIT},
            # A flat view writes the names itself, at a size that can be read.
            "OrderedHeatMapRepresentation": {"BlockSelectors": ["/Root/Distances"], **_UNLIT},
            # Between two regions lies a blend of their colours, and not the colours of others.
            "RegionRepresentation": {"InterpolateScalarsBeforeMapping": 0},
            "UnlitRepresentation": _UNLIT,
            "SummaryRepresentation": dots,
        },
    }


def _categories(appearance: Mapping[Any, Sequence[Any]], **more: Any) -> dict[str, Any]:
    """ParaView colours only the categories that are listed beforehand."""
    return {
        "IndexedLookup": 1,
        "AnnotationsInitialized": 1,
        "Annotations": [one for at, own in appearance.items() for one in (f"{at:d}", own[0])],
        "IndexedColors": [channel for own in appearance.values() for channel in own[1]],
        **more,
    }
