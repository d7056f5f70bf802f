"""Specimens as points: coloured by a category, ringed if flagged, and thinned if too many."""

from dataclasses import dataclass, field, replace

import numpy as np

from nsm_gui.core.arrays import Array, Indices, Mask
from nsm_gui.core.calibration.screening.flags import Screening
from nsm_gui.core.calibration.screening.screen import screening_at_hand
from nsm_gui.core.notation import as_text, quoted
from nsm_gui.core.specimens.common_fields import SOURCE
from nsm_gui.core.specimens.naming import study_in_words
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.figures.categories import STUDY, Categories, categories_of
from nsm_gui.figures.cloud import Cloud
from nsm_gui.figures.plot import Marker, Series, Tone, Weight, spread_evenly

FLAGGED = "Flagged"

_STYLES: tuple[tuple[Tone, Marker], ...] = (
    ("blue", "circle"),
    ("orange", "square"),
    ("purple", "triangle"),
    ("green", "diamond"),
    ("brown", "wedge"),
)
_LONGEST_NAME = 120
_NARROWED = {0xFEE0 + code: code for code in range(ord("!"), ord("~") + 1)}
"""Full-width brackets and digits waste a legend's room, and most fonts lack them."""


@dataclass(frozen=True, eq=False)
class Look:
    """How the user looks at a plot of specimens. It changes no number."""

    colour_by: str = ""
    log: bool = False
    selected: Indices = field(default_factory=lambda: np.empty(0, dtype=np.int64))
    """Table rows. If they are of one category, it is brought forward."""
    earlier: Screening | None = None
    """Its flags stand in while an edited table has not been screened."""


@dataclass(frozen=True, eq=False)
class _Part:
    name: str
    inside: Mask
    tone: Tone
    marker: Marker
    weight: Weight = "usual"


def cloud_of(
    table: SpecimenTable, rows: Indices, x: Array, y: Array, look: Look | None = None
) -> Cloud:
    look = look or Look()
    categories = categories_of(table, look.colour_by) if look.colour_by in table.columns else None
    return _marked(Cloud(table, rows, x, y, categories), look)


def is_marked_for(cloud: Cloud, look: Look) -> bool:
    """False once the selection or the screening calls for another picture."""
    wanted = _marked(cloud, look)
    return wanted.forward == cloud.forward and np.array_equal(_flags(wanted), _flags(cloud))


def in_lanes(cloud: Cloud, depth: float) -> Cloud:
    """Under y = 0, with a lane of this depth for each entry of the legend."""
    y = np.full(len(cloud.rows), -depth / 2)
    for lane, part in enumerate(_parts(cloud)):
        y[part.inside] -= lane * depth
    return replace(cloud, y=y, is_strip=True)


def points(
    cloud: Cloud, errors: Array, name: str, tone: Tone = "blue", marker: Marker = "circle"
) -> list[Series]:
    """Thinning keeps the extremes of ``errors``. The other arguments serve without categories."""
    parts = _parts(cloud) or [_Part(name, np.ones(len(errors), dtype=bool), tone, marker)]
    flagged, drawn = _flags(cloud), np.zeros(len(errors), dtype=bool)
    drawn[spread_evenly(errors)] = True
    for kept in (flagged, *(part.inside for part in parts if part.weight == "strong")):
        drawn[np.flatnonzero(kept)[spread_evenly(errors[kept])]] = True
    series = []
    for part in parts:
        shown = np.flatnonzero(drawn & part.inside)
        series.append(
            Series(
                "points",
                as_text(part.name),
                cloud.x[shown],
                cloud.y[shown],
                part.tone,
                marker=part.marker,
                rows=cloud.rows[shown],
                weight=part.weight,
            )
        )
    if flagged.any():
        x, y = cloud.x[drawn & flagged], cloud.y[drawn & flagged]
        series.append(Series("points", as_text(FLAGGED), x, y, "red", marker="circle", hollow=True))
    return series


def thinning_note(cloud: Cloud, series: list[Series]) -> str:
    drawn = sum(len(one.rows) for one in series if one.rows is not None)
    return f"{drawn:,} of {len(cloud.rows):,} tests are drawn." * (drawn < len(cloud.rows))


def describe(table: SpecimenTable, row: int, categories: Categories | None) -> str:
    """The specimen, its study, its category and its flags, a line for each."""
    lines, studies = [table.row_label(row)], categories_of(table, SOURCE.name)
    if studies.numbers[row] and studies is not categories:
        lines.append(_membership(studies, row))
    if categories:
        lines.append(_membership(categories, row))
    screening = screening_at_hand(table)
    flags = screening.flags if screening else ()
    lines += (f"{flag.title}: {flag.remark(row)}" for flag in flags if row in flag.rows)
    return "\n".join(lines)


def _membership(categories: Categories, row: int) -> str:
    return f"{categories.title}: {_name(categories, int(categories.numbers[row]))}"


def _entry(categories: Categories, number: int) -> str:
    """Of a legend, which has no title to say what a bare number is."""
    name = _name(categories, number)
    return study_in_words(name, STUDY) if categories.title == STUDY else name


def _name(categories: Categories, number: int) -> str:
    return quoted(categories.names[number], _LONGEST_NAME)[1:-1].translate(_NARROWED)


def _marked(cloud: Cloud, look: Look) -> Cloud:
    table, flagged = cloud.table, None
    if screening := screening_at_hand(table) or look.earlier:
        by_row = screening.flagged()
        if screening.table.ids is not table.ids:
            by_row = np.isin(table.ids, screening.table.ids[by_row])
        flagged = by_row[cloud.rows]
    forward = cloud.categories.shared_by(look.selected) if cloud.categories else None
    return replace(cloud, forward=forward, flagged=flagged)


def _flags(cloud: Cloud) -> Mask:
    return np.zeros(len(cloud.rows), dtype=bool) if cloud.flagged is None else cloud.flagged


def _parts(cloud: Cloud) -> list[_Part]:
    """The largest categories, and the rest in grey. Bringing one forward adds no entry."""
    if not (categories := cloud.categories):
        return []
    numbers = categories.numbers[cloud.rows]
    sizes = np.bincount(numbers, minlength=len(categories.names))
    # Where all can have a style, each keeps its own from one model to the next.
    styled = np.argsort(-sizes[1:], kind="stable")[: len(_STYLES)] + 1
    if len(sizes) - 1 <= len(_STYLES):
        styled = np.sort(styled)
    styles = {int(n): style for n, style in zip(styled, _STYLES, strict=False) if sizes[n]}
    forward = cloud.forward
    if forward is not None and sizes[forward] and forward not in styles:
        if np.count_nonzero(sizes) > len(styles) + 1:
            styles.popitem()
        styles[forward] = ("ink", "star")
    parts = [
        _Part(_entry(categories, n), numbers == n, *style, "strong" if n == forward else "usual")
        for n, style in styles.items()
    ]
    sizes[list(styles)] = 0
    if len(others := np.flatnonzero(sizes)):
        name = f"{len(others):,} others" if len(others) > 1 else _entry(categories, others[0])
        parts.append(_Part(name, sizes[numbers] > 0, "grey", "circle", "faint"))
    return parts
