"""The published databases that ship with the app."""

import csv
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from nsm_gui.core.specimens.flexure import FLEXURE
from nsm_gui.core.specimens.kind import Kind
from nsm_gui.core.specimens.nsm_bond import NSM_BOND, PULLOUT_TESTS
from nsm_gui.core.specimens.origin import NO_ORIGIN
from nsm_gui.core.specimens.shear import SHEAR
from nsm_gui.core.specimens.table import Dataset, SpecimenTable
from nsm_gui.files.bundled import data_file
from nsm_gui.files.captions import NSM_BEAMS, captioned
from nsm_gui.files.importing.choices import ImportChoices

if TYPE_CHECKING:
    import pandas as pd

_SHARED = ("bar_shape", "fibre", "test_type")


@cache
def pullout_tests() -> SpecimenTable:
    table = _as_written("nsm_pullout.csv", NSM_BOND)
    credit = (
        "Compiled by Coelho, Neves and Sena-Cruz, “Designing NSM FRP systems in concrete "
        "using partial safety factors”, Appendix A. Each row names the study that ran the test. "
        "All are direct pullout tests on rectangular carbon strips."
    )
    return _credited(table, PULLOUT_TESTS, "128 published pullout tests", credit)


def recognised(table: SpecimenTable) -> SpecimenTable:
    """A copy of the published tests gets their credit and their printed factors.

    It need not state what they all share, which the publication says once.
    """
    published = pullout_tests()
    if not published.dataset or table.kind is not published.kind or len(table) != len(published):
        return table
    stated = table
    for name in _SHARED:
        blank = np.flatnonzero((table.columns[name] == "") & ~table.invalid_rows(name))
        stated = stated.with_cells(blank, name, published.columns[name][0])
    if stated.fingerprint != published.fingerprint:
        return table
    return replace(table, dataset=replace(published.dataset, fingerprint=table.fingerprint))


def _as_written(name: str, kind: Kind) -> SpecimenTable:
    """A file with the kind's own headers and codes. The window opens sooner without the import."""
    with data_file(name).open(encoding="utf-8", newline="") as file:
        headers, *rows = csv.reader(file)
    fields = map({field.header: field for field in kind.fields}.__getitem__, headers)
    columns = {
        field.name: [float(cell or "nan") for cell in cells] if field.numeric else cells
        for field, cells in zip(fields, zip(*rows, strict=True), strict=True)
    }
    return SpecimenTable.from_columns(kind, columns)


def _bundled(name: str, choices: ImportChoices) -> SpecimenTable:
    from nsm_gui.files.importing.pipeline import interpret
    from nsm_gui.files.sheets.workbook import open_workbook

    preview = interpret(open_workbook(data_file(name)), choices)
    if preview.table is None:
        raise RuntimeError(f"The bundled {name} is damaged: {preview.obstacles[0].message}")
    # Nobody sees its sheet, so its rows count from 1.
    numbers = np.arange(1, len(preview.table) + 1)
    return replace(preview.table, row_numbers=numbers, origin=NO_ORIGIN)


LOWER_BOUND = "Failed in bending, so a lower bound"
_BARROS = (
    "Barros, Dias and Lima (2007), Cement & Concrete Composites 29, 203-217. The column "
    "Inferred lists the inputs that we deduced and the paper does not print."
)


def _credited(table: SpecimenTable, dataset: str, title: str, credit: str) -> SpecimenTable:
    return replace(table, name=title, dataset=Dataset(dataset, title, credit, table.fingerprint))


@cache
def nsm_beams() -> SpecimenTable:
    table = _bundled("nsm_beams.csv", ImportChoices(kind="comparison"))
    names = {f.name: f.name.replace("Mth_", "") for f in table.fields}
    table = replace(
        table,
        fields=tuple(
            replace(f, name=names[f.name], title=f.title.replace("Mth_", "")) for f in table.fields
        ),
        columns={names[name]: column for name, column in table.columns.items()},
    )
    credit = (
        "D’Antino and Pisani (2017), Table 1; the source is their reference number. Authors "
        "and year are not confirmed against the publication. The predictions are as printed, "
        "since the table lacks the geometry to recompute them."
    )
    return captioned(_credited(table, NSM_BEAMS, "155 published NSM beams", credit))


def _beams(
    kind: Kind, printed: "pd.DataFrame", headers: dict[str, str], **computed: Any
) -> SpecimenTable:
    """``headers`` gives the field of each column that is taken as it is printed."""
    columns: dict[str, Any] = {field: printed[header] for header, field in headers.items()}
    inferred = [
        ";".join(headers.get(h, h) for h in row.split(";") if h in headers or h in computed)
        for row in printed["inferred_inputs"]
    ]
    columns |= {"source": ["Barros et al. 2007"] * len(printed), "inferred": inferred, **computed}
    return SpecimenTable.from_columns(kind, columns)


@cache
def flexure_beams() -> SpecimenTable:
    import pandas as pd

    printed = pd.read_csv(data_file("flexure_beams.csv"))
    headers = {
        "name": "specimen",
        "series": "series",
        "b_mm": "b",
        "h_mm": "h",
        "ds_mm": "d",
        "As_mm2": "As",
        "fsy_MPa": "fy",
        "fcm_MPa": "fcm",
        "df_mm": "df",
        "Af_mm2": "Af",
        "frp_width_mm": "bf",
        "ffu_MPa": "ffu",
        "eps_fu": "eps_fu",
        "span_mm": "span",
        "shear_span_mm": "a",
        "n_frp": "nf",
    }
    # The paper counts the plies of a sheet, and laminates side by side.
    plies = printed["n_frp"].where(printed["system"] == "EBR_M", 1)
    modes = {"crushing": "CC", "rupture": "FR", "separation": "PE", "debonding": "D"}
    is_nsm = printed["system"] == "NSM"
    table = _beams(
        FLEXURE,
        printed.assign(inferred_inputs=printed["inferred_inputs"] + np.where(is_nsm, ";bg;dg", "")),
        headers,
        bg=np.where(is_nsm, 4, np.nan),
        dg=np.where(is_nsm, 12, np.nan),
        technique=printed["system"].replace(
            {"R": "none", "EBR_L": "EBR laminate", "EBR_M": "EBR sheet"}
        ),
        failure_mode=[
            next((code for word, code in modes.items() if word in seen), "")
            for seen in printed["failure"]
        ],
        note=printed["failure"],
        nf=printed["n_frp"] / plies,
        tf=(printed["frp_thickness_mm"] * plies).round(3),
        Es=printed["Es_MPa"] / 1000,
        Ef=printed["Ef_MPa"] / 1000,
        Mu=(printed["Pmax_kN"] * printed["shear_span_mm"] / 2000).round(4),
    )
    credit = (
        f"{_BARROS} Each result is the mean of two beams; the moment uses the inferred shear span."
    )
    return _credited(table, "flexure-beams", "12 published beams in bending", credit)


@cache
def shear_beams() -> SpecimenTable:
    import pandas as pd

    printed = pd.read_csv(data_file("shear_beams.csv"))
    headers = {
        "name": "specimen",
        "series": "series",
        "system": "technique",
        "b_mm": "bw",
        "h_mm": "h",
        "d_mm": "d",
        "fcm_test_MPa": "fcm",
        "frp_width_mm": "wf",
        "spacing_mm": "sf",
        "angle_deg": "beta",
        "ffu_MPa": "ffu",
        "eps_fu": "eps_fu",
        "theta_exp_deg": "theta",
        "Vf_exp_kN": "Vf",
        "Fmax_kN": "Pmax",
    }
    notes = {
        "A10_M": "The authors suspect a badly bonded strip",
        **dict.fromkeys(("A10_IL", "A12_IL"), LOWER_BOUND),
    }
    system, load = printed["system"], printed["Fmax_kN"]
    is_nsm = system.str.startswith("NSM")
    plain = load.where(system == "none").groupby(printed["series"]).transform("max")
    # The paper does not say which way the inclined bars' spacing is measured; we take the axis.
    across = (printed["spacing_mm"] * np.sin(np.radians(printed["angle_deg"]))).round(4)
    deduced = np.select(
        [system == "NSM inclined", is_nsm], [";sf;bonded_depth", ";bonded_depth"], ""
    )
    table = _beams(
        SHEAR,
        printed.assign(inferred_inputs=printed["inferred_inputs"] + deduced),
        headers,
        sf=across,
        bonded_depth=(printed["h_mm"] - 2 * printed["cover_mm"]).where(is_nsm),
        wrap_scheme=np.select([is_nsm, system == "EBR U strips"], ["NSM", "U"], ""),
        Vf=printed["Vf_exp_kN"].mask(is_nsm, ((load - plain) / 2).round(3)),
        tf=printed["frp_thickness_mm"] * printed["n_plies"],
        Ef=printed["Ef_MPa"] / 1000,
        note=[notes.get(name, "") for name in printed["name"]],
    )
    return _credited(
        table,
        "shear-beams",
        "20 published beams in shear",
        f"{_BARROS} The share of NSM bars is half the gain in load over the plain beam. Two of "
        "those eight beams failed in bending, so their shares are lower bounds.",
    )


EXAMPLES = {
    PULLOUT_TESTS: ("128 NSM pullout tests", pullout_tests),
    NSM_BEAMS: ("155 NSM beams, with four printed predictions", nsm_beams),
    "flexure-beams": ("12 beams in bending", flexure_beams),
    "shear-beams": ("20 beams in shear", shear_beams),
}
