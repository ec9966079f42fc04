"""A summary as tables of named columns, for the filter's ports and for CSV."""

from __future__ import annotations

import numpy as np

from ...analysis.summary.distance_table import Column
from ...analysis.summary.result import Summary
from ...datasets.blocks import unique
from ...tree.branches import Ints


def member_columns(summary: Summary) -> dict[str, Column]:
    """A row for each member: what was found, and then what came with the matrix."""
    members = np.arange(len(summary.names))
    medoid = summary.medoids[summary.cluster]
    own: dict[str, Column] = {
        "treeID": members,
        "treeName": summary.names,
        "ClusterID": summary.cluster,
        "IsMedoid": medoid == members,
        "DistanceToMedoid": summary.distances_to(medoid),
        "ClusterRadius": summary.radii[summary.cluster],
        "Silhouette": summary.member_silhouette,
        "Component_0": summary.position[:, 0],
        "Component_1": summary.position[:, 1],
        "OutlierScore": summary.outlier_score,
        "NearestNeighbour": summary.nearest_neighbour,
        "NearestNeighbourName": _names(summary, summary.nearest_neighbour),
        "NearestDistance": summary.nearest_distance,
        "HeatMapRow": summary.order.argsort(),
    }
    if len(summary.key_frames):
        own["KeyFrame"] = key = summary.key_frames[summary.run]
        own["IsKeyFrame"] = key == members
        own["DistanceToKeyFrame"] = summary.distances_to(key)
    given = dict(summary.table.columns)
    if summary.table.inexact_pairs is not None:
        own["treeInexactPairs"] = summary.table.inexact_pairs
    for name in "treeID", "treeName", "treeInexactPairs":
        if name in own and list(map(str, given.get(name, []))) == list(map(str, own[name])):
            del given[name]
    taken = [*own, "Label"]
    names = unique([f"Input{name}" if name in taken else name for name in given], taken)
    return {**_narrowed(own), **dict(zip(names, given.values()))}


def cluster_columns(summary: Summary) -> dict[str, Column]:
    sizes = np.bincount(summary.cluster)
    return _narrowed(
        {
            "ClusterID": np.arange(len(sizes)),
            "Size": sizes,
            "Medoid": summary.medoids,
            "MedoidName": _names(summary, summary.medoids),
            "Radius": summary.radii,
            "Silhouette": np.bincount(summary.cluster, summary.member_silhouette) / sizes,
        }
    )


def key_frame_columns(summary: Summary) -> dict[str, Column]:
    """No rows unless key frames were asked for."""
    lengths = np.bincount(summary.run)
    worst = np.zeros(len(lengths))
    np.maximum.at(worst, summary.run, summary.distances_to(summary.key_frames[summary.run]))
    return _narrowed(
        {
            "KeyFrame": summary.key_frames,
            "KeyFrameName": _names(summary, summary.key_frames),
            "FirstStep": lengths.cumsum() - lengths,
            "LastStep": lengths.cumsum() - 1,
            "LargestDistance": worst,
        }
    )


def lag_columns(summary: Summary) -> dict[str, Column]:
    lags = np.arange(1, len(summary.names))
    return _narrowed(
        {
            "Lag": lags,
            "MeanDistance": summary.mean_by_lag[1:],
            "Pairs": lags[::-1],
            "IsDip": np.isin(lags, summary.lag_dips),
        }
    )


def _names(summary: Summary, members: Ints) -> list[str]:
    return [summary.names[member] for member in members]


def _narrowed(columns: dict[str, Column]) -> dict[str, Column]:
    """Whole numbers and flags as VTK's int, which is what TTK's filters take."""
    return {
        name: one.astype(np.int32) if isinstance(one, np.ndarray) and one.dtype.kind != "f" else one
        for name, one in columns.items()
    }
