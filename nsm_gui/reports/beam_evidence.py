"""Test over design value by both routes, for the FRP that a whole beam has."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from nsm_gui.core.calibration.sample import Sample, select_sample
from nsm_gui.core.design.beam.check import ROUTES
from nsm_gui.core.design.beam.results import BeamDesign
from nsm_gui.core.materials import CONCRETE_CLASSES, MEAN_OVER_CHARACTERISTIC, class_position
from nsm_gui.core.members.whole_beam.inputs import EBR, NONE, NSM, SIDES
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.provisions.catalogue import built_in_limit_states
from nsm_gui.core.provisions.library import routes_in_bending, routes_in_shear
from nsm_gui.core.provisions.library.route_models import EUROCODE
from nsm_gui.core.provisions.provision import Provision
from nsm_gui.core.provisions.routes.nsm_shear import THIN_EVIDENCE
from nsm_gui.core.specimens.common_fields import NOTE, SPECIMEN, TECHNIQUE
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.typesetting import typeset
from nsm_gui.files.examples import LOWER_BOUND, flexure_beams, shear_beams
from nsm_gui.reports import accounts
from nsm_gui.reports.document import (
    Block,
    Heading,
    Number,
    Paragraph,
    Table,
    TableCell,
    Words,
    fixed,
    table_of,
    whole,
)

_BELOW = "▼"
_TECHNIQUES = {NSM: "NSM bars", EBR: "bonded FRP"}
_BASIS = typeset(
    "Each ratio is a test’s result over the design value that a route gives that beam, with all "
    f"its safety factors. {_BELOW} marks a beam that failed below its design value. The tests are "
    "taken with fck = f′c = fcm − 8 MPa, their own steel and FRP, carbon indoors, a load that is "
    "not uniform, and the default national choices and bond rule with published factors, whatever "
    "this case has chosen. Anchorage and detailing are not checked in them. The bundled beams are "
    "those of Barros, Dias and Lima (2007), some of whose dimensions are inferred."
)

Samples = Mapping[str, Sample]
"""By route."""


@dataclass(frozen=True)
class _Subject:
    """The FRP in bending, or that in shear."""

    words: str
    models: Mapping[str, Provision]
    """By route."""
    bundled: SpecimenTable

    def samples(self, table: SpecimenTable) -> dict[str, Sample]:
        states = built_in_limit_states()
        return {route: select_sample(table, states[one.id]) for route, one in self.models.items()}


def evidence_blocks(design: BeamDesign, own_tables: Iterable[SpecimenTable]) -> Iterator[Block]:
    """``own_tables`` may be of any kind. An example that nobody has changed is not one's own."""
    makeup = design.beam.makeup
    tables = [t for t in own_tables if not (t.dataset and t.dataset.fingerprint == t.fingerprint)]
    if not makeup.has_frp and makeup.shear == NONE:
        yield Paragraph("This beam has no FRP, so there are no tests to compare with.", "note")
        return
    yield Paragraph(_BASIS, "note")
    if makeup.has_frp:
        yield from _in_bending(makeup.technique, tables)
    if makeup.shear != NONE:
        # Both routes take U strips that are open towards the tension side as side strips.
        yield from _in_shear(SIDES if makeup.is_open_in_tension else makeup.shear, tables)


def _by_route(models: Mapping[tuple[str, str], Provision], which: str) -> dict[str, Provision]:
    return {route: models[route, which] for route in ROUTES if (route, which) in models}


def _in_bending(technique: str, tables: Sequence[SpecimenTable]) -> Iterator[Block]:
    models = _by_route(routes_in_bending.MODELS, technique)
    subject = _Subject(f"{_TECHNIQUES[technique]} in bending", models, flexure_beams())
    yield Heading(f"Test over design moment: {_TECHNIQUES[technique]}", level=2)
    yield from (_bars_in_bending if technique == NSM else _bonded_in_bending)(subject)
    yield from _own(subject, tables)


def _bars_in_bending(subject: _Subject) -> Iterator[Block]:
    """They are taken as a case would have them. Bond factors are given by class."""
    table = subject.bundled
    rows = np.flatnonzero(table.values("dg") > 0)
    table = table.with_cells(rows, "df", (table.values("h") - table.values("dg") / 2)[rows])
    table = table.with_cells(rows, "eps_fu", (table.values("ffu") / table.values("Ef"))[rows])
    fck = table.values("fcm")[rows].min() - MEAN_OVER_CHARACTERISTIC
    concrete = CONCRETE_CLASSES[class_position(fck)]
    by_class = table.with_cells(rows, "fcm", concrete.fck + MEAN_OVER_CHARACTERISTIC)
    samples = subject.samples(table) | {EUROCODE.id: subject.samples(by_class)[EUROCODE.id]}
    is_crowded = routes_in_bending.grooves_are_crowded(table)
    yield _specimens(
        table,
        samples,
        {
            "Bars": [whole(round(n)) if n > 0 else "" for n in table.values("nf")],
            "Spacing and edge rules": ["not met" if c else "met" for c in is_crowded],
        },
    )
    fewest, most = (rows[pick(table.values("nf")[rows])] for pick in (np.argmin, np.argmax))
    first, last = (min(_ratios(s)[row] for s in samples.values()) for row in (fewest, most))
    sound = listing(table.columns[SPECIMEN.name][rows[~is_crowded[rows]]].tolist())
    yield Paragraph(
        f"The margin vanishes as the bars crowd: the lesser ratio falls from {first:.2f} to "
        f"{last:.2f}. The cover tore off these beams, which neither route models. Only {sound} "
        "meets the rules for the spacing and the edge distance, and that is why detailing decides "
        "the verdict.",
        "warning",
    )
    yield Paragraph(
        "The bars are taken in the middle of their grooves, with a rupture strain of strength over "
        f"modulus, and the concrete as {concrete.name} under the Eurocode route.",
        "note",
    )


def _bonded_in_bending(subject: _Subject) -> Iterator[Block]:
    table, samples = subject.bundled, subject.samples(subject.bundled)
    forms = [said.removeprefix("EBR ") for said in table.columns[TECHNIQUE.name]]
    yield _specimens(table, samples, {"Form": forms})
    tested = Counter(forms[row] for row in _rows(samples))
    shortfalls = []
    for route, sample in samples.items():
        for form, beams in tested.items():
            if low := [r for row, r in _ratios(sample).items() if forms[row] == form and r < 1]:
                shortfalls.append(
                    f"{ROUTES[route].name}: {len(low)} of the {beams} beams with a bonded {form} "
                    f"reached only {listing([f'{ratio:.2f}' for ratio in low])} of the design "
                    "moment."
                )
    if shortfalls:
        yield Paragraph(" ".join(shortfalls), "warning")


def _in_shear(scheme: str, tables: Sequence[SpecimenTable]) -> Iterator[Block]:
    name, models = routes_in_shear.SCHEMES[scheme][1], _by_route(routes_in_shear.MODELS, scheme)
    subject = _Subject(f"{name} in shear", models, shear_beams())
    table, samples = subject.bundled, subject.samples(subject.bundled)
    yield Heading(f"Test over design share in shear: {name}", level=2)
    if rows := _rows(samples):
        notes = table.columns[NOTE.name]
        yield _specimens(table, samples, {}, {"Remark": notes.tolist()})
        bounds = sum(notes[row] == LOWER_BOUND for row in rows)
        yield Paragraph(
            THIN_EVIDENCE + f" Of their results, {bounds} are lower bounds."
            if scheme == NSM
            else f"The evidence is thin: {len(rows)} small beams without stirrups, from one "
            "laboratory.",
            "warning",
        )
        yield from _not_counted(table, samples)
    else:
        yield Paragraph(f"There is no bundled evidence: no bundled test has {name}.", "warning")
    for route in (one for one in ROUTES.values() if one.id not in models):
        yield Paragraph(f"{route.name}: {name} earn nothing, so there is no ratio.", "note")
    yield from _own(subject, tables)


def _not_counted(table: SpecimenTable, samples: Samples) -> Iterator[Block]:
    """Beams that only the other route gives a design value."""
    names, shown = table.columns[SPECIMEN.name], _rows(samples)
    for route, sample in samples.items():
        for one in sample.exclusions:
            if lost := names[np.intersect1d(one.rows, shown)].tolist():
                where = f"{ROUTES[route].name} gives {listing(lost)} no ratio"
                yield Paragraph(f"{where}: {one.reason}.", "note")


def _ratios(sample: Sample) -> dict[int, float]:
    return dict(zip(sample.rows.tolist(), sample.errors.tolist(), strict=True))


def _rows(samples: Samples) -> list[int]:
    return sorted({row for sample in samples.values() for row in sample.rows.tolist()})


def _ratio(value: float | None) -> TableCell:
    if value is None:
        return "–"
    if value >= 1:
        return fixed(value, 2)
    return Number(value, f"{_BELOW} {min(value, 0.99):.2f}")  # never 1.00


def _specimens(
    table: SpecimenTable,
    samples: Samples,
    before: Mapping[str, Sequence[TableCell]],
    after: Mapping[str, Sequence[TableCell]] | None = None,
) -> Table:
    """``before`` and ``after`` the ratios stand more columns, with a cell for each row."""
    measured = table.kind.measured_field
    assert measured.unit is not None
    ratios = {ROUTES[route].name: _ratios(sample) for route, sample in samples.items()}
    rows: list[dict[Words, TableCell]] = [
        {
            "Bundled beam": table.columns[SPECIMEN.name][row],
            **{heading: cells[row] for heading, cells in before.items()},
            f"Test, {measured.unit.label}": fixed(table.columns[measured.name][row], 1),
            **{name: _ratio(found.get(row)) for name, found in ratios.items()},
            **{heading: cells[row] for heading, cells in (after or {}).items()},
        }
        for row in _rows(samples)
    ]
    return table_of(rows)


def _own(subject: _Subject, tables: Sequence[SpecimenTable]) -> Iterator[Block]:
    for table in (one for one in tables if one.kind is subject.bundled.kind):
        samples, name = subject.samples(table), quoted(table.name)
        named = [(ROUTES[route].name, sample) for route, sample in samples.items()]
        if _rows(samples):
            yield Paragraph(f"Your own tests of {subject.words}, from {name}:")
            yield table_of([{"Route": route, **_summary(sample)} for route, sample in named])
        else:
            yield Paragraph(f"Your table {name} has no usable test of {subject.words}.", "note")
        yield from accounts.in_numbers(named, "route")


def _summary(sample: Sample) -> dict[Words, TableCell]:
    ratios, n = sample.errors, len(sample)
    below = int((ratios < 1).sum())
    return {
        "Tests used": whole(n),
        "Least": _ratio(float(ratios.min()) if n else None),
        "Mean": _ratio(float(ratios.mean()) if n else None),
        "Below 1": whole(below),
        "Below 1, %": fixed(100 * below / n if n else None, 1, "–"),
        "Rows not used": whole(sample.rows_left_out),
    }
