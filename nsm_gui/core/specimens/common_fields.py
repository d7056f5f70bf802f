"""Fields that several kinds of test share."""

import re
from dataclasses import replace

from nsm_gui.core.arrays import Array, Mask, Strings
from nsm_gui.core.equations.steps import line
from nsm_gui.core.specimens.by_column import texts_of
from nsm_gui.core.specimens.kind import Choice, Field, quantity
from nsm_gui.core.specimens.spelling import names
from nsm_gui.core.specimens.units import GPA, KN, MM, MPA, PER_MIL, PERCENT, STRAIN, N

# Alternatives for one word of a phrase.
FRP = "frp|sheet|plate|laminate|strip|composite|fabric|fibre"
STEEL = "steel|rebar|reinforcement|reinforcing|bar"
MODULUS = "modulus|module ?elastic|young|s|tensile"
BEAM = "beam|section|sectional|cross|web|specimen"
AT_FAILURE = "ultimate|max|peak|failure|exp|test|tested|measured|observed"

FAILURE_MODE = "failure_mode"
MODE_PHRASES = names("fail|failure mode|type|pattern|mechanism ?observed|exp|test, failmode")
MODE_SPELLINGS = names("failure mode, mode, failure, failure type, FM, observed failure, 破坏模式")

SOURCE = Field(
    "source",
    "The study that ran the test",
    title="Source",
    spellings=names("reference, references, ref, study, source ref, paper, publication, 来源"),
    vague_spellings=names("author, authors, researcher, lab, laboratory"),
    phrases=names(
        "source|reference|ref|study|paper|author|researcher|investigator|literature|citation "
        "?data|name|id|no|year|and"
    ),
)
SPECIMEN = Field(
    "specimen",
    "The specimen's name",
    title="Specimen",
    spellings=names(
        "specimens, specimen id, specimen name, specimen no, specimen label, test id, sample "
        "id, 试件, 试件编号"
    ),
    vague_spellings=names("name, id, label, sample, designation, beam, no, number, test no"),
    phrases=names("beam|specimen|sample|test name|id|no|label|designation|notation|code"),
)
NOTE = Field(
    "note",
    "A remark, such as why it is left out",
    title="Note",
    optional=True,
    spellings=("notes",),
)


def _fibre_names(short: str, fibre: str) -> tuple[str, ...]:
    forms = ("", "fibre", "FRP", "sheet", "fabric", "plate", "laminate", "strip", "bar", "rod")
    return (short[0], *(f"{name} {form}".strip() for name in (short, fibre) for form in forms))


FIBRE = Field(
    "fibre",
    "The fibre of the FRP",
    title="Fibre",
    optional=True,
    choices=(
        Choice("carbon", spellings=_fibre_names("CFRP", "carbon")),
        Choice("glass", spellings=_fibre_names("GFRP", "glass")),
        Choice("basalt", spellings=_fibre_names("BFRP", "basalt")),
        Choice("aramid", spellings=_fibre_names("AFRP", "aramid")),
        Choice("other", spellings=names("hybrid")),
    ),
    spellings=names("fiber, fibre type, FRP type, bar fibre type"),
    phrases=names(f"{FRP}|material ?type|kind"),
)

BONDED_LENGTH = quantity(
    "Lb", "L_b", MM, (20, 1500), "Bonded length",
    "embedment length, embedded length, anchorage length, Lbond, Lemb, 粘结长度", "L, length, Lf",
    phrases=f"bond|embedment|embedded|anchorage|{FRP} length, lfrp|lp",
)  # fmt: skip
CONCRETE_STRENGTH = replace(quantity(
    "fcm", "f_cm", MPA, (10, 150), "Mean cylinder strength of the concrete",
    "fc, f'c, f'cm, concrete strength, concrete compressive strength, compressive strength, "
    "cylinder strength, concrete cylinder strength, mean concrete strength, 混凝土强度",
    phrases="concrete|cylinder|cylindrical strength ?compressive|compression, fco|fcyl|fc0",
), unlike=".*(fcu|fck|rck|fcd).*")  # fmt: skip
FRP_MODULUS = quantity(
    "Ef", "E_f", GPA, (10, 700), "Modulus of the FRP",
    "Efrp, FRP elastic modulus, FRP Young's modulus, bar modulus, bar tensile elastic modulus",
    "E, Ep, modulus, elastic modulus, Young's modulus, tensile modulus, 弹性模量",
    phrases=f"{FRP} {MODULUS} ?bar, ecfrp",
    other_units=(MPA,),
)  # fmt: skip
FRP_STRENGTH = quantity(
    "ffu", "f_fu", MPA, (200, 5500), "Tensile strength of the FRP",
    "ffrp, FRP strength, FRP ultimate strength, bar strength, bar tensile strength",
    "fu, ff, tensile strength, ultimate tensile strength, ultimate strength, 抗拉强度",
    phrases=f"{FRP} strength ?tensile|ultimate|rupture|bar, ffrpu|fufrp|fuf|sigmafu",
    other_units=(GPA,),
)  # fmt: skip
PEAK_FORCE = quantity(
    "Fmax", "F_max", KN, (1, 500), "Measured peak force",
    "Pu, Pmax, Pult, Fult, Ffmax, Pexp, Fexp, Ptest, Ftest, Nexp, Nmax, Pu exp, ultimate load, "
    "ultimate force, max load, max force, peak load, peak force, failure load, pullout force, "
    "pullout load, max pullout force, debonding load, exp load, 极限荷载",
    "P, Fu, load, force",
    phrases=f"{AT_FAILURE}|bond|debonding|pullout load|force|capacity ?pull|out, "
    f"bond strength ?{AT_FAILURE}|interfacial, pu|pmax|fu|fmax|p|f exp|test, pdeb|pdb",
    other_units=(N,),
)  # fmt: skip


CONCRETE_TENSILE = quantity(
    "fctm", "f_ctm", MPA, (0.8, 8), "Mean tensile strength of the concrete",
    "fct, ft, concrete tensile strength", optional=True,
    phrases="tensile strength ?concrete|axial|direct, ftm|fctj, ~fsp|fctsp|fts|splitting",
)  # fmt: skip
TENSILE_DERIVATION = "fctm = 0.3 times (fcm − 8) to the power 2/3, not checked against the standard"
TENSILE_STRENGTH = line(
    CONCRETE_TENSILE.meaning,
    "f_ctm = 0.3 * (f_cm - 8) ** (2 / 3)",
    MPA,
    "EN 1992-1-1, recalled and not checked against its text",
    caveat="The concrete’s tensile strength fctm is worked from fcm by the Eurocode’s formula, "
    "which is not checked against the standard.",
)
RUPTURE_STRAIN = quantity(
    "eps_fu", "eps_fu", STRAIN, (0.003, 0.05), "Rupture strain of the FRP", "efu, ultimate strain",
    optional=True, other_units=(PERCENT, PER_MIL),
    phrases=f"rupture|ultimate|break strain|elongation ?{FRP}|tensile|at, elongation ?{FRP}, "
    "epsfrpu|epsufrp|epsuf|epsilonfu, ~epsf|epsfrp|epsu",
)  # fmt: skip

NSM_WORDS = r"nsm|near.surface|groove"
SERIES = Field("series", "Beams that share a reference beam", title="Series", optional=True)
TECHNIQUE = Field(
    "technique", "How the beam was strengthened; none for a reference beam", title="Technique",
    optional=True, spellings=names("system, strengthening"),
    phrases=names(
        f"strengthening|retrofit technique|method|scheme|type|system|configuration ?{FRP}, "
        "~type|method|configuration|scheme"
    ),
    usual_words=rf".*({NSM_WORDS}|\beb(r\b|\b|r_)|external).*|none|control|ref(erence)?",
)  # fmt: skip
INFERRED = Field(
    "inferred", "The fields whose values were deduced, not printed, parted by semicolons",
    title="Inferred", optional=True,
)  # fmt: skip


def tensile_strength(fcm: Array) -> Array:
    """Mean, in MPa."""
    return TENSILE_STRENGTH.compute({"f_cm": fcm})


def mentions(techniques: Strings, pattern: str) -> Mask:
    return texts_of(techniques).where(re.compile(pattern, re.IGNORECASE).search)
