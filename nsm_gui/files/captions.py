"""How the columns of the 155 beams are shown. Their names, which formulas and files use, stay."""

from dataclasses import dataclass, replace

from nsm_gui.core.notation import Text, text
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.table import SpecimenTable

NSM_BEAMS = "nsm-beams"


@dataclass(frozen=True)
class CaptionedField(Field):
    """A ``symbol`` would be a new name in formulas, and a ``unit`` would scale the values."""

    heading: str = ""
    """With symbols between dollar signs."""
    shown_unit: str = ""

    @property
    def label(self) -> Text:
        return text(self.heading + f" [{self.shown_unit}]" * bool(self.shown_unit))


def _number(name: str, heading: str, unit: str, title: str, more: str = "") -> CaptionedField:
    return CaptionedField(
        name,
        title + more,
        numeric=True,
        title=title + f" [{unit}]" * bool(unit),
        lowest="any",
        extra=True,
        heading=heading,
        shown_unit=unit,
    )


def _category(name: str, heading: str, title: str, codes: str) -> CaptionedField:
    meaning = f"{title}: {codes}"
    return CaptionedField(name, meaning, title=title, lowest="any", extra=True, heading=heading)


_GROSS = ", with Ac the gross area of the section"
_COLUMNS = (
    _category("shape", "Section", "Section shape", "R rectangular, T a T section"),
    _number("bw_mm", "$b_w$", "mm", "Web width"),
    _number("a_over_d", "$a$/$d$", "", "Shear span over depth"),
    _number("l_over_d", "$l$/$d$", "", "Span over depth"),
    _number("fcm_MPa", "$f_cm$", "MPa", "Concrete strength", ", mean"),
    _number("fsy_MPa", "$f_sy$", "MPa", "Steel yield strength"),
    _number("rho_s_mech", "$rho_s$", "", "Mechanical steel ratio", f", As·fy/(Ac·fcm){_GROSS}"),
    _category("fibre", "Fibre", "Fibre", "C carbon, G glass, A presumably aramid"),
    _number("ffk_MPa", "$f_fk$", "MPa", "FRP strength"),
    _number("Ef_GPa", "$E_f$", "GPa", "FRP modulus"),
    _category("bar_shape", "Bar", "Bar shape", "R rectangular, C round"),
    _number("rho_f_mech", "$rho_f$", "", "Mechanical FRP ratio", f", Af·Ef·εfu/(Ac·fcm){_GROSS}"),
    _category(
        "failure_mode", "Mode", "Failure mode", "D debonding, C crushing, F FRP rupture, S shear"
    ),
)


def captioned(table: SpecimenTable) -> SpecimenTable:
    """Any other table keeps its headers as its author wrote them."""
    if not table.dataset or table.dataset.id != NSM_BEAMS:
        return table
    known = {(field.name, field.numeric): field for field in _COLUMNS}
    fields = (known.get((f.name, f.numeric), f) if f.extra else f for f in table.fields)
    return replace(table, fields=tuple(fields))
