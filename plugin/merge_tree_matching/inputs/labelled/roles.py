"""What an axis is, by the attributes of its coordinate, or else by its name."""

from __future__ import annotations

import re
from typing import Any

X, Y, Z, TIME, MEMBER, UNKNOWN = "x", "y", "z", "time", "member", ""
#: A direction in space that is not told apart from the others, and an axis without a name.
SPACE, ANONYMOUS = "space", "anonymous"
#: A list of the points or cells of a mesh.
POINTS = "points"

_LONGITUDE = r"(nav|[cegnrvx]|geo)?lon(g|gitude)?[scuvt]?"
_LATITUDE = r"(nav|[cegnrvxy]|geo)?lat(itude)?[scuvt]?"
#: Each is tried on the whole name, with its words joined by spaces. The first that fits counts.
_NAMES = [
    (
        UNKNOWN,
        r".*\b(quantiles?|percentiles?|confidence|probability|threshold|warming|category|class|"
        r"wave ?(length|number)s?|frequency|diameter|bands?|bins?|channels?|bounds|bnds)\b.*",
    ),
    (ANONYMOUS, r"(phony )?(dim|axis)( [a-z])?"),
    (
        TIME,
        r"n?t|(.* )?(\w*time(s|steps?|stamps?|point)?)( .*)?|n?steps?|frames?|years?|months?|days?",
    ),
    (
        Z,
        r"s (rho|w)|s[tw] ocean|bottom top.*|(.* )?(n?z[cfhilptuw]?|\w?lev(el)?s?|\w?depths?\w?|"
        r"heights?|alt(itude)?|elevation|press?(ure)?|pfull|phalf|isobaric|sigma|sigl(ay|ev)|"
        r"n?lay(er)?s?|hybrid|vert(ical)?|isentropic|slices?|planes?|pages?)( .*)?",
    ),
    (X, rf"(.* )?(n?x[cfhqtuv]?|xi|{_LONGITUDE}|east(ing)?s?)( .*)?|n?col(umn)?s|column|col|width"),
    (Y, rf"(.* )?(n?y[cfhqtuv]?|eta \w+|{_LATITUDE}|north(ing)?s?)( .*)?|n?rows?"),
    (
        MEMBER,
        r"(.* )?(n?members?|mem|reali[sz]ations?|n?ens|ensembles?|models?|runs?|scenarios?|"
        r"experiments?|exp|simulations?|leads?|forecasts?|init|dates?|seasons?|years?|months?|"
        r"days?|dayofyear|doy|weeks?|hours?|epochs?|cycles?|iter(ation)?s?|snapshots?|trials?|"
        r"replicates?|variant|perturbations?|gcm|rcm|expt|ensmem|ssp|rcp|decades?|horizon)( .*)?|"
        r"seeds?|number|samples?|records?|rec|cases?|source( id)?|expver|fhr",
    ),
    (
        POINTS,
        r"ncol|values|npts|npoin|(r|lnd)grid|grid size|(land|grid)points?|"
        r"(.* )?n? ?(cells?|nodes?|nod|faces?|edges?|vert(ex|ices)|ele|elems?|"
        r"elements?|points?|stations?|sites?|obs|locations?|gridcell)( .*)?",
    ),
    (SPACE, r"n?[ijk]|[ijk] \w|r|radius|theta|phi|azimuth|range|distance|eta"),
]
_STANDARD_NAMES = [
    (X, r"(grid_)?longitude|projection_x_.*coordinate"),
    (Y, r"(grid_)?latitude|projection_y_.*coordinate"),
    (Z, r"(atmosphere|ocean)_.*coordinate.*|air_pressure|(depth|height|altitude).*|model_level.*"),
    (TIME, r"time|forecast_reference_time"),
    (MEMBER, r"realization|forecast_period"),
]
_UNITS = [
    (X, r"degrees?[_ ]?e(ast)?"),
    (Y, r"degrees?[_ ]?n(orth)?"),
    (TIME, r"\w+ since .*"),
    (Z, r"[hk]?pa|[md]?bar|mb|(milli|deci)bars?|(sigma_)?level|layer"),
]
_UNITS_OF_LAST_RESORT = [
    (SPACE, r"[kcmuµ]?m|(kilo|centi|milli|micro)?met(er|re)s?|ft|feet"),
    (MEMBER, r"[mun]?s|h|d|(sec(ond)?|min(ute)?|hour|hr|day|week|month|year)s?"),
]
_DECLARED = [(X, "x|lon|geox"), (Y, "y|lat|geoy"), (Z, "z|height|pressure|geoz"), (TIME, "t|time")]
_DECLARED += [(MEMBER, "e|ensemble|runtime")]

#: Names that only a coordinate has, with the suffixes of staggered grids and of meshes.
_COORDINATE = re.compile(
    rf"([xyz])\1?|(nav |grid |geo )?({_LONGITUDE}|{_LATITUDE})( ([a-z]|rho|psi|cell|vertex|edge))?|"
    r"[xyz] (rho|psi|cell|vertex|edge|[uv]|coords?|coordinates?)|[xy]c|easting|northing|"
    r"depth|nav lev|lev|levels?|t|x?times?|dates?"
)


def base(name: object) -> str:
    """Without the groups that it lies in."""
    return str(name).rpartition("/")[2]


def words(variable: Any, attribute: str) -> str:
    found = variable.attrs.get(attribute, variable.encoding.get(attribute))
    found = found.decode(errors="replace") if isinstance(found, bytes) else found
    return found.strip() if isinstance(found, str) else ""


def role_of(name: object, coordinate: Any = None) -> str:
    named = _first(_NAMES, _spaced(name))
    if coordinate is None:
        return named or UNKNOWN
    units = words(coordinate, "units")
    declared = (words(coordinate, key) for key in ("axis", "cartesian_axis", "_CoordinateAxisType"))
    certain = (
        _first(_STANDARD_NAMES, words(coordinate, "standard_name"))
        or _first(_DECLARED, next(filter(None, declared), ""))
        or _first(_UNITS, units)
        or (words(coordinate, "positive").lower() in ("up", "down") and Z)
        or (_holds_dates(coordinate) and TIME)
    )
    if certain:
        return certain
    return (_hinted(coordinate, units) or named or UNKNOWN) if named in (None, ANONYMOUS) else named


def is_coordinate(name: object, variable: Any = None) -> bool:
    """Whether a variable says where or when, although nothing refers to it."""
    is_numbered = re.search(r"\d", base(name)) and not re.search(r"(?i)lon|lat", base(name))
    if _COORDINATE.fullmatch(_spaced(name)) and not is_numbered:  # T2 and z500 are quantities
        return True
    return variable is not None and bool(
        _first(_STANDARD_NAMES[:2], words(variable, "standard_name"))
        or _first(_UNITS[:3], words(variable, "units"))
    )


def is_angle(name: object, variable: Any) -> bool:
    """Whether it is a longitude or a latitude."""
    said = _spaced(name), words(variable, "standard_name")
    is_named = any(re.search(rf"\b({_LONGITUDE}|{_LATITUDE})\b", one) for one in said)
    return is_named or bool(_first(_UNITS[:2], words(variable, "units")))


def _hinted(coordinate: Any, units: str) -> str | None:
    described = _first(_NAMES, _spaced(words(coordinate, "long_name")))
    if described is not None:
        return described
    if coordinate.dtype.kind == "m":
        return MEMBER
    if coordinate.dtype.kind in "OSUT" and coordinate.size:
        first = coordinate.values.flat[0]
        label = first.decode(errors="replace") if isinstance(first, bytes) else str(first)
        if re.fullmatch(r"DJF|MAM|JJA|SON|r\d+i\d+p\d+.*|\d{4}-\d\d.*", label):
            return MEMBER
    return _first(_UNITS_OF_LAST_RESORT, units)


def _holds_dates(variable: Any) -> bool:
    kind = variable.dtype.kind
    return kind == "M" or (
        kind == "O" and variable.size and hasattr(variable.values.flat[0], "day")
    )


def _spaced(name: object) -> str:
    """nVertLevels and N_VERT_LEVELS2 alike give 'n vert levels'."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", base(name))
    return " ".join(re.findall(r"[^\W\d_]+", parted.lower()))


def _first(patterns: list[tuple[str, str]], said: str) -> str | None:
    return next((role for role, form in patterns if re.fullmatch(form, said.lower())), None)
