"""What would help: each cure is held to the engine, and so is the step before it."""

import math
from dataclasses import replace

import pytest

from nsm_gui.core.design.beam.advice import advise
from nsm_gui.core.design.beam.editing import with_changes
from nsm_gui.core.design.beam.engine import design_beam
from nsm_gui.core.products import Product
from tests.core.design.beam.beams import (
    ACI,
    EBR,
    END_WRAP,
    NSM,
    PLAIN,
    SHEAR_BARS,
    SLAB,
    STRIPS,
    TYPED,
    case_of,
    designed,
)

STRIP = Product("Strip", "strip", "carbon", 165, 2800, 2, 16)
SHEET = Product("Sheet", "sheet", "carbon", 230, 3500, 0.167)
BY_ACI = {"model": ACI}
SHEETS = EBR | {"product": "sheet", "tf": 0.167, "ply": 0.167, "wf": 100, "Ef": 230, "ffk": 3500}
THIN_STRIPS = NSM | STRIPS | BY_ACI | {"sw": 400, "qk": 24, "shear_tf": 0.167, "shear_wf": 50}
SMALL_BARS = NSM | {"bf": 1.4, "df": 10, "bg": 5, "dg": 15, "qk": 17.4}
GLASS = NSM | BY_ACI | {"fibre": "glass", "ffk": 800, "bars": 1, "qk": 16, "g0": 17}


def advice(keys, check, products=(SHEET, STRIP)):
    return advise(designed(keys), check, products)


def words(keys, check, products=(SHEET, STRIP)):
    return " ".join(one.text for one in advice(keys, check, products))


def after(keys, changes):
    return design_beam(with_changes(case_of(keys), changes)).chosen


@pytest.mark.parametrize(
    ("keys", "check", "key", "step", "start"),
    [
        (NSM | {"bars": 1, "qk": 19}, "bending", "bars", 1, "Use {:g} bars"),
        (NSM | {"end": 1900}, "bending", "end", -50, "Run the FRP to {:g} mm from each support"),
        (NSM | {"end": 1900}, "anchorage", "end", -50, "Run the FRP to {:g} mm from each support"),
        (NSM | TYPED | {"la": 600}, "bending", "la", 50, "Anchor the FRP over {:g} mm"),
        (SMALL_BARS, "bending", "dg", 4, "Cut the grooves {:g} mm deep"),
        (
            NSM | SLAB | {"pitch": 900, "qk": 8},
            "bending",
            "pitch",
            -25,
            "Set the FRP at {:g} mm centres",
        ),
        (SHEETS, "bending", "wf", 50, "Widen the FRP to {:g} mm"),
        (SHEETS | {"wf": 150}, "bending", "tf", 0.167, "Use 2 plies"),
        (EBR | {"tf": 2.4, "ply": 1.2, "end": 200}, "anchorage", "tf", -1.2, "Use 1 ply"),
        (EBR | BY_ACI, "frp-end", "end", 50, "End the FRP {:g} mm from each support, where"),
        (
            EBR | END_WRAP | BY_ACI | {"end_wf": 100},
            "frp-end",
            "end_wf",
            50,
            "Widen each wrap to {:g} mm",
        ),
        (THIN_STRIPS, "shear", "shear_s", -25, "Set the shear FRP at {:g} mm centres"),
        (THIN_STRIPS, "shear", "shear_wf", 50, "Widen the strips in shear to {:g} mm"),
        (THIN_STRIPS, "shear", "shear_tf", 0.167, "Use a thickness of {:g} mm"),
        (NSM | SHEAR_BARS | {"sw": 400, "shear_s": 300}, "shear", "shear_s", -25, "Set the shear"),
        (NSM | {"qk": 25.3}, "steel-stress", "bars", 1, "Use {:g} bars"),
        (
            NSM | {"qk": 25.3},
            "steel-stress",
            "g0",
            -1.5,
            "Unload or prop the beam, so that the uniform",
        ),
        (
            NSM | TYPED | {"Mq": 154.5, "M0": 100},
            "steel-stress",
            "M0",
            -10,
            "Unload or prop the beam, so that the moment",
        ),
        (GLASS | {"qk": 13}, "frp-stress", "bars", 1, "Use {:g} bars"),
        (NSM | {"bars": 6}, "detailing", "bars", -1, "Use 3 bars"),
        (NSM | SLAB | {"pitch": 1200}, "detailing", "pitch", -25, "Set the FRP at 1000 mm"),
        (NSM | SLAB | {"pitch": 30}, "detailing", "pitch", 25, "Set the FRP at 75 mm"),
        (NSM | {"bg": 4}, "detailing", "bg", 1, "Cut the grooves 6 mm wide and 24 mm deep"),
        (NSM | {"dg": 30}, "detailing", "dg", -1, "Cut the grooves 6 mm wide and 27 mm deep"),
        (
            NSM | STRIPS | BY_ACI | {"shear_s": 500},
            "detailing",
            "shear_s",
            -25,
            "Set the shear FRP at 250",
        ),
        (NSM | SHEAR_BARS | {"shear_s": 30}, "detailing", "shear_s", 25, "Set the shear FRP at 50"),
        (
            NSM | SHEAR_BARS | {"shear_dg": 12},
            "detailing",
            "shear_dg",
            1,
            "Cut the grooves in shear 5 mm wide and 15",
        ),
    ],
)
def test_a_cure_is_the_least_change_of_its_input(keys, check, key, step, start):
    given = case_of(keys).values
    (cure,) = (
        one
        for one in advice(keys, check, ())
        if one.changes and [k for k, value in one.changes.items() if value != given[k]] == [key]
    )
    value, cured = cure.changes[key], after(keys, cure.changes).check(check)
    assert cured.passes
    assert after(keys, {key: value - step}).check(check).passes is False
    assert cure.text.startswith(start.format(value))
    reached = f"the utilisation is then {math.ceil(100 * cured.utilisation) / 100:.2f}."
    assert (reached if cured.is_strength else ": its rules are then met.") in cure.text


@pytest.mark.parametrize(
    ("keys", "check"), [(EBR | BY_ACI, "frp-end"), (EBR | {"end": 900}, "anchorage")]
)
def test_the_least_wrap_is_proposed_first(keys, check):
    cure = advice(keys, check)[1]
    width = cure.changes["end_wf"]
    assert cure.text.startswith(f"Use a U wrap at each end, {width:g} mm wide in 1 ply of “Sheet”:")
    assert cure.text.endswith("The beam then passes.")
    assert after(keys, cure.changes).passes
    assert not after(keys, {**cure.changes, "end_wf": width - 50}).check(check).passes


def test_a_wrap_needs_a_sheet_and_a_beam():
    hint = "Add a sheet to the list of products, to have a U wrap sized."
    assert advice(EBR | BY_ACI, "frp-end", [STRIP])[-1].text == hint
    assert hint not in words(EBR | BY_ACI, "frp-end")
    assert "wrap" not in words(EBR | SLAB | {"end": 1500}, "anchorage", [STRIP])
    assert "wrap" not in words(NSM | {"end": 1900}, "anchorage", [STRIP])
    assert "wrap" not in words(SHEETS, "bending", [STRIP])


def test_shear_frp_is_proposed_of_the_lightest_sheet_and_the_lightest_bar():
    keys = NSM | {"sw": 400}
    heavy = replace(SHEET, name="A heavy sheet", thickness=1.0)
    _, strips, bars = advice(keys, "shear", [heavy, SHEET, STRIP])
    assert (strips.changes["shear_name"], bars.changes["shear_name"]) == ("Sheet", "Strip")
    assert strips.text.startswith("Use U strips in shear, ")
    for cure in (strips, bars):
        assert after(keys, cure.changes).passes
        assert cure.text.endswith("The beam then passes, with conditions.")


def test_shear_frp_is_proposed_though_the_bars_in_bending_are_crowded():
    cure = advice(NSM | {"sw": 400, "bars": 5}, "shear")[1]
    assert cure.text.endswith(". “Detailing” would still fail.")


def test_it_says_what_else_would_fail():
    assert advice(EBR | BY_ACI, "frp-end")[2].text.endswith(". “Anchorage” would then fail.")
    assert advice(NSM | {"end": 1900}, "bending")[1].text.endswith(
        ". “Anchorage” would still fail."
    )
    bar = {"shape": "round", "bf": None, "df": 8, "bg": 10, "dg": 12}
    assert "There would be no verdict, as the tests" in words(NSM | bar, "detailing")


def test_a_change_that_meets_only_some_rules_of_detailing_says_so():
    drivers, *cures = advice(NSM | {"bars": 6, "bg": 4}, "detailing")
    assert drivers.text.startswith("The groove is too narrow for its bar, by 2 mm. The grooves")
    assert [one.changes for one in cures] == [{"bars": 3}, {"bg": 6, "dg": 24}]
    assert cures[0].text == "Use 3 bars: that helps, but the groove is too narrow for its bar."


def test_a_typed_spacing_may_be_given_up():
    cure = advice(NSM | {"spacing": 20}, "detailing")[1]
    assert with_changes(case_of(NSM, spacing=20), cure.changes) == case_of(NSM)


def test_a_waiver_cures_nothing():
    keys = NSM | {"bars": 1}
    waived = advice(keys | {"waive_bending": "Agreed with the checker"}, "bending")
    assert [one.changes for one in waived] == [None, {"bars": 2}]


def test_it_advises_by_the_route_that_is_asked_for():
    design = designed(EBR | BY_ACI)
    by_eurocode, by_aci = (advise(design, "frp-end", [SHEET], route=one) for one in design.routes)
    assert by_eurocode == advice(EBR, "frp-end", [SHEET]) != by_aci
    assert by_aci == advise(design, "frp-end", [SHEET])


def test_the_load_that_must_go_is_the_least_whole_percentage():
    """G + 0.5 Q gives 355.25 kNm, against the 322.65 that the plain beam resists."""
    _, only = advice(NSM | {"qk": 80}, "without-frp")
    assert only.changes is None
    assert only.text.startswith("No FRP can help")
    assert only.text.endswith("All the loads would have to fall by 10 %.")


@pytest.mark.parametrize(
    ("keys", "check", "text"),
    [
        (
            NSM | TYPED | {"Vq": 800, "Vdemand": 1500},
            "shear",
            "with any amount the web would crush",
        ),
        # 0.75 (191.8 + 115.0 + 0.95 (744.8 - 115.0)) = 678.8 kN, with full wraps
        (
            NSM | TYPED | BY_ACI | {"Vq": 400, "Vdemand": 750},
            "shear",
            "crush, at a utilisation of 1.11",
        ),
        (
            NSM | TYPED | {"Vq": 450, "Vdemand": 900},
            "shear",
            "No shear FRP that was tried cures it.",
        ),
        (NSM | SLAB | {"qk": 40}, "shear", "No shear FRP is offered for a slab."),
        (NSM | {"sw": 500, "qk": 70}, "shear-without-frp", "add steel stirrups"),
        (NSM | {"qk": 40}, "concrete-stress", "FRP hardly changes it. Lower the load"),
        (NSM | {"qk": 60}, "bending", "No single change to this FRP cures it. “Find the FRP”"),
        (NSM | {"As": 7000}, "bending", "The steel would not yield. More FRP makes that worse"),
        (PLAIN, "bending", "It needs FRP. “Find the FRP”"),
        (
            PLAIN | {"d": 595, "cover": None, "As": "4 x 20"},
            "detailing",
            "Check the cover and the steel’s depth",
        ),
        (NSM | {"fck": 60}, "bending", "It has no verdict, as the Eurocode route’s concrete law"),
    ],
)
def test_it_is_honest_where_no_change_helps(keys, check, text):
    found = advice(keys, check)
    assert text in found[-1].text
    assert not any(one.changes for one in found)


@pytest.mark.parametrize(
    ("keys", "check", "text"),
    [
        (NSM, "without-frp", "so no FRP changes it."),
        (NSM, "bending", "from 279 kNm to 335 kNm. The FRP’s strain limit of 7.14 ‰ governs."),
        (NSM | {"As": 3500}, "bending", "The concrete crushes before the FRP reaches its limit"),
        (PLAIN | {"qk": 5}, "bending", "The steel and the concrete alone resist 279 kNm."),
        (NSM | {"qk": 5, "end": 3400}, "bending", "The FRP adds nothing to the 279 kNm"),
        (NSM, "anchorage", "so more bars leave less to each."),
        (
            NSM | BY_ACI,
            "anchorage",
            "run 2194 mm past the shifted section that first needs them. The length",
        ),
        (EBR, "anchorage", "A large enough U wrap also anchors it"),
        (EBR | BY_ACI | {"end": 1500}, "frp-end", "and an end takes 128 kN without a wrap."),
        (EBR | END_WRAP | BY_ACI, "frp-end", "A wrap is sized for the FRP’s whole force"),
        (NSM, "shear", "The beam resists 268 kN without shear FRP."),
        (NSM | STRIPS, "shear", "The shear FRP adds nothing to the 268 kN"),
        (NSM | STRIPS | BY_ACI, "shear", "The shear FRP raises the resistance from 230 kN to"),
        (NSM, "steel-stress", "only of load that is added after it is installed."),
        (NSM, "concrete-stress", "it decides only where the exposure is not interior."),
        (
            GLASS | {"qk": 1},
            "frp-stress",
            "Carbon may keep a greater share of its strength than glass.",
        ),
        (NSM | {"bg": 6.1, "dg": 25}, "detailing", "is “Groove width”, with 0.1 mm to spare."),
    ],
)
def test_a_check_that_passes_gets_only_what_drives_it(keys, check, text):
    (only,) = advice(keys, check)
    assert only.changes is None
    assert text in only.text


def test_what_does_not_drive_a_check_is_not_said():
    assert "interior" not in words(NSM | BY_ACI, "concrete-stress")
    assert "interior" not in words(NSM | {"waive_concrete_stress": "Dry"}, "concrete-stress")
    assert "Carbon" not in words(NSM, "frp-stress")
    assert "sized" not in words(EBR | BY_ACI | {"end": 1500}, "frp-end")


def test_bars_that_are_too_short_are_told_where():
    assert "mm from the left support, where the bars" in words(NSM | {"end": 1900}, "bending")
    assert words(NSM | {"end": 2300}, "anchorage").startswith("The bars end before the section")


def test_a_check_that_is_not_made_has_no_advice():
    assert advice(NSM, "frp-end") == ()
