"""The search, against brute force through the whole engine on grids that are written out here."""

import json
from dataclasses import replace
from itertools import count, product

import pytest

from nsm_gui.core.design.beam import check, search
from nsm_gui.core.design.beam.editing import Use, product_changes, with_changes
from nsm_gui.core.design.beam.engine import by_route, design_beam, read_beam
from nsm_gui.core.design.beam.results import Outcome
from nsm_gui.core.design.beam.search import find_frp
from nsm_gui.core.design.beam.sizing import screening
from nsm_gui.core.errors import InputError, Stopped
from nsm_gui.core.members.case import CaseError
from nsm_gui.core.products import Product
from tests.core.design.beam.beams import (
    ACI,
    EBR,
    END_WRAP,
    EUROCODE,
    NSM,
    PLAIN,
    ROUTES,
    SHEAR_BARS,
    SLAB,
    STRIPS,
    TYPED,
    case_of,
)
from tests.core.design.random_cases import calibration_of

STRIP = Product("Strip", "strip", "carbon", 165, 2800, 1.4, 10)
WIDE = Product("Wide strip", "strip", "carbon", 165, 2800, 2, 16)
ROUND = Product("Bar", "round", "carbon", 150, 2200, None, 8)
LAMINATE = Product("Laminate", "laminate", "carbon", 165, 2800, 1.2, 100)
SHEET = Product("Sheet", "sheet", "carbon", 230, 3500, 0.167)

SHORT = PLAIN | {
    "b": 200, "h": 250, "d": 210, "cover": 25, "As": 226, "sw": 100, "span": 1500, "g0": 10,
    "gk": 20, "qk": 36,
}  # fmt: skip
"""Its grids are small enough for brute force."""
MUCH_SHEAR = {"Vq": 800, "waive_shear_without_frp": "Protected from fire"}
SHORT_ENDS = range(100, 750, 50)
WEAK_IN_SHEAR = PLAIN | {"As": 2000, "sw": 400}
ROUND_BARS = NSM | {
    "shape": "round",
    "df": 8,
    "bg": 12,
    "dg": 12,
    "Ef": 150,
    "ffk": 2200,
    "bf": None,
}
REASON = "Agreed with the checker"


def found(keys, *products, **changes):
    return find_frp(case_of(keys, **changes), products)


def by_engine(case, *changes):
    """By the case's own route alone, which halves the work of brute force."""
    for one in changes:
        case = with_changes(case, one)
    beam = read_beam(case)
    return by_route(check.ROUTES[beam.given.words["model"]], beam, None)


def verdict(case, *changes):
    try:
        return by_engine(case, *changes).passes
    except CaseError:
        return False


def adopted(case, layout, calibration=None):
    """It also holds the layout to what was listed for it."""
    design = design_beam(with_changes(case, layout.changes), calibration)
    assert design.chosen.passes
    assert (layout.outcome, layout.utilisation) == (
        design.chosen.outcome,
        design.chosen.utilisation,
    )
    assert layout.warnings == tuple(map(str, design.warnings))
    return design.case.values


def assert_lightest(case, layout, start, candidates):
    """``candidates`` are pairs of a volume and changes, and the layout must be one of them."""
    values, candidates = adopted(case, layout), list(candidates)
    (own,) = (volume for volume, one in candidates if one.items() <= values.items())
    assert layout.volume == pytest.approx(own)
    lighter = [one for volume, one in candidates if volume < own * (1 - 1e-9)]
    assert lighter
    assert not [one for one in lighter if verdict(case, start, one)]


@pytest.mark.exhaustive(unless={"loads": [{}]})
@pytest.mark.parametrize(
    ("route", "loads"),
    [(EUROCODE, {}), (ACI, {}), (EUROCODE, {"qk": 5, "P1_at": 650, "P1_qk": 22})],
)
def test_no_lighter_nsm_layout_passes(route, loads):
    case = case_of(SHORT, model=route, **loads)
    (layout,) = find_frp(case, [STRIP]).layouts
    candidates = (
        (bars * 14 * (1500 - 2 * end), {"bars": bars, "end": end})
        for bars, end in product(range(1, 11), SHORT_ENDS)
    )
    assert_lightest(case, layout, product_changes(case, STRIP), candidates)


@pytest.mark.exhaustive
@pytest.mark.parametrize("route", ROUTES)
def test_no_lighter_sheet_passes_with_or_without_any_wrap(route):
    case = case_of(SHORT, model=route, qk=33)
    layout = find_frp(case, [SHEET]).layouts[0]
    assert layout.changes["end_wrap"] == "u"
    wrap = product_changes(case, SHEET, Use.END_WRAP)
    wraps = [(0, {"end_wrap": "none"})] + [
        (2 * 0.167 * n * width * 700, {**wrap, "end_tf": round(0.167 * n, 3), "end_wf": width})
        for n, width in product(range(1, 6), range(50, 501, 50))
    ]
    start = with_changes(case, {**product_changes(case, SHEET), "end": 0})
    sections = [
        {"tf": round(0.167 * n, 3), "wf": wf} for n, wf in product(range(1, 6), range(50, 201, 50))
    ]
    # Neither a wrap nor a length adds to the strength of a bonded section.
    strong = [one for one in sections if by_engine(start, one).check("bending").passes]
    candidates = (
        (one["tf"] * one["wf"] * (1500 - 2 * end) + more, one | {"end": end} | at_ends)
        for one, end, (more, at_ends) in product(strong, SHORT_ENDS, wraps)
    )
    assert_lightest(case, layout, product_changes(case, SHEET), candidates)


@pytest.mark.parametrize("route", ROUTES)
def test_no_wider_centres_pass_in_a_slab(route):
    actions = {"Mg": 25, "Mq": 22, "M0": 15, "Vg": 20, "Vq": 15, "la": None, "pitch": None}
    case = case_of(PLAIN | SLAB | TYPED | actions, model=route).with_value("la", 900.0)
    (layout,) = find_frp(case, [STRIP]).layouts
    candidates = ((14 * 1000 / pitch * 1800, {"pitch": pitch}) for pitch in range(25, 1101, 25))
    assert_lightest(case, layout, product_changes(case, STRIP), candidates)
    assert "la" not in layout.changes
    pitch = layout.changes["pitch"]
    assert layout.description == f"NSM bars at {pitch:g} mm centres, anchored over 900 mm"
    assert layout.amount == f"at least {layout.volume / 1000:.3g} cm³"


@pytest.mark.parametrize(
    ("route", "scheme", "girth"), [(EUROCODE, "u", 700), (ACI, "sides", 500), (ACI, "wrap", 900)]
)
def test_no_lighter_strips_pass_in_shear(route, scheme, girth):
    loads = {"Mg": 5, "Mq": 5, "M0": 5, "Vg": 10, "Vq": 20, "Asw": None, "sw": None, "fyw": None}
    case = case_of(SHORT | TYPED | loads, model=route, la=None, waive_shear_without_frp=REASON)
    case = case.with_value("shear_frp", scheme)
    (layout,) = find_frp(case, [STRIP, LAMINATE, SHEET]).layouts
    assert (layout.product, layout.changes["shear_frp"]) == (SHEET, scheme)
    candidates = (
        (
            0.167 * n * width * girth * 210 / s,
            {"shear_tf": round(0.167 * n, 3), "shear_wf": width, "shear_s": s},
        )
        for n, width, s in product(range(1, 6), range(50, 301, 50), range(25, 1001, 25))
        if width <= s <= 210 or (n, width) == (1, 50)
    )
    assert_lightest(case, layout, product_changes(case, SHEET, Use.SHEAR), candidates)


def test_nsm_bars_in_shear_keep_their_angle_and_lie_as_far_apart_as_will_do():
    case = case_of(WEAK_IN_SHEAR | TYPED, la=None, Vq=50)
    case = with_changes(case, {"shear_frp": "nsm", "shear_beta": 45.0})
    (layout,) = find_frp(case, [WIDE, SHEET]).layouts
    assert adopted(case, layout)["shear_beta"] == 45
    candidates = ((32 * 2 * 600 * 2**0.5 * 545 / s, {"shear_s": s}) for s in range(25, 546, 25))
    assert_lightest(case, layout, product_changes(case, WIDE, Use.SHEAR), candidates)
    centres = layout.changes["shear_s"]
    assert layout.description == f"NSM bars in shear of “Wide strip”, at {centres:g} mm centres"


def test_bending_and_shear_are_strengthened_together():
    case = case_of(PLAIN, sw=400)
    (both,) = find_frp(case, [WIDE]).layouts
    (bending,) = found(PLAIN, WIDE).layouts
    assert adopted(case, both)["shear_frp"] == "nsm"
    assert both.description.startswith(f"{bending.description}; NSM bars in shear")
    assert both.volume > bending.volume


def test_shear_frp_that_will_do_is_kept():
    keys = NSM | SHEAR_BARS | {"sw": 400, "shear_s": 75}
    (layout,) = found(keys, WIDE).layouts
    values = adopted(case_of(keys), layout)
    assert (values["shear_s"], values["shear_df"]) == (75, 10)


def test_the_cases_own_shear_frp_is_listed_if_nothing_is_lighter():
    keys = WEAK_IN_SHEAR | SHEAR_BARS | {"shear_s": 75}
    (layout,) = found(keys).layouts
    assert (layout.product, layout.name) == (None, "None from the list")
    assert adopted(case_of(keys), layout)["shear_s"] == 75
    assert [one.product for one in found(keys, WIDE).layouts] == [WIDE]


def test_shear_frp_that_breaks_a_rule_and_is_not_needed_is_removed_with_a_word():
    result = found(NSM | STRIPS, WIDE, shear_s=900)
    assert result.layouts[0].changes["shear_frp"] == "none"
    assert result.notes == ("The case’s shear FRP is not needed; adopting a layout removes it.",)


def test_the_lightest_comes_first_and_a_wrap_is_offered_only_if_it_saves_frp():
    case = case_of(PLAIN, qk=19, model=ACI)
    result = find_frp(case, [LAMINATE, SHEET, WIDE, STRIP])
    volumes = [one.volume for one in result.layouts]
    assert volumes == sorted(volumes)
    assert {one.name for one in result.layouts} == {"Laminate", "Sheet", "Wide strip", "Strip"}
    assert (result.obstacle, result.notes, result.needs_no_frp) == ("", (), False)
    assert result.summary == f"The lightest that pass, of {result.tried:,} layouts tried."
    for layout in result.layouts:
        adopted(case, layout)
    sheets = found(PLAIN, SHEET).layouts
    assert ["end_wf" in one.changes for one in sheets] == [False]


def test_a_layout_is_offered_without_its_wrap_too():
    case = case_of(PLAIN, span=12000, g0=5, gk=7, qk=5)
    wrapped, plain = (
        one for one in find_frp(case, [LAMINATE, SHEET]).layouts if one.product is LAMINATE
    )
    assert "end_wrap" not in adopted(case, plain)
    values = adopted(case, wrapped)
    end, wrap = values["end"], values["end_wf"]
    assert wrapped.description == (
        f"1 strip in 1 ply, {12000 - 2 * end:g} mm long, ending {end:g} mm from each support; "
        f"a U wrap at each end, {wrap:g} mm wide in 1 ply of “Sheet”"
    )


def test_a_wrap_is_of_the_sheet_that_needs_least_and_in_whole_widths_of_it():
    rolled = replace(SHEET, name="Rolled", width=120)
    glass = Product("Glass", "sheet", "glass", 70, 1500, 0.4)
    result = found(PLAIN, LAMINATE, glass, rolled, b_eff=900, hf=150, qk=20, model=ACI)
    changes = next(one for one in result.layouts if one.product is LAMINATE).changes
    assert (changes["end_name"], changes["end_wf"] % 120) == ("Rolled", 0)


@pytest.mark.parametrize("keys", [SLAB, TYPED | {"moment": "hogging", "b_eff": 900, "hf": 150}])
def test_no_wrap_is_proposed_where_none_can_be_built(keys):
    keys = {key: value for key, value in (PLAIN | keys).items() if key != "pitch"}
    case = case_of(keys, la=None, **({"qk": 7} if "member" in keys else {}))
    layouts = find_frp(case, [SHEET, STRIP]).layouts
    assert layouts
    assert not any("end_wf" in adopted(case, one) for one in layouts)


def test_the_frp_of_the_case_changes_nothing():
    def seen(case):
        return [
            (one.name, one.description, one.utilisation)
            for one in find_frp(case, [WIDE, SHEET]).layouts
        ]

    emptied = with_changes(case_of(NSM), dict.fromkeys(("bf", "df", "Ef", "end", "bg")))
    others = (case_of(NSM, spacing=10, eps_fu=0.002), case_of(EBR | END_WRAP), emptied)
    expected = seen(case_of(PLAIN))
    assert len(expected) == 2
    assert all(seen(case) == expected for case in others)


def test_the_order_of_products_and_the_units_change_nothing():
    case, twin = case_of(SHORT, model=ACI), replace(STRIP, name="Another strip")
    first = find_frp(case, [STRIP, twin, SHEET])
    assert find_frp(case, [SHEET, twin, STRIP]) == first
    in_inches = find_frp(replace(case, customary=True), [STRIP, twin, SHEET]).layouts
    assert [one.changes for one in in_inches] == [one.changes for one in first.layouts]
    assert in_inches[0].amount == f"{first.layouts[0].volume / 25.4**3:.3g} in³"


def test_the_size_of_a_batch_changes_nothing(monkeypatch):
    whole = found(SHORT, STRIP, SHEET)
    monkeypatch.setattr(screening, "_AT_ONCE", 70)
    monkeypatch.setattr(screening, "_ALONG_THE_SPAN", 1)
    assert found(SHORT, STRIP, SHEET) == whole


def test_a_beam_built_in_inches_gets_round_inches():
    (layout,) = found(PLAIN, SHEET, b=14 * 25.4, h=24 * 25.4).layouts
    for key in ("wf", "end"):
        assert layout.changes[key] / 50.8 == pytest.approx(round(layout.changes[key] / 50.8))


@pytest.mark.parametrize(
    ("keys", "one", "layouts"),
    [
        (SHORT, STRIP, 10 * 13),
        (SHORT, LAMINATE, 3 * 2 * 13),
        (SHORT | {"span": 12000, "g0": 0.3, "gk": 0.3, "qk": 0.6}, LAMINATE, 3 * 2 * 59),
        (PLAIN | TYPED | {"la": None}, WIDE, 11 * 50),
        (PLAIN | TYPED | {"la": None, "b": 360}, replace(LAMINATE, thickness=10), 2 * 3 * 50),
    ],
)
def test_the_layouts_are_counted(keys, one, layouts):
    assert found(keys, one).tried == layouts


def test_a_sheet_may_cover_a_face_that_is_no_round_number():
    result = found(SHORT, SHEET, b=40, As=50, qk=7, gk=4, g0=2, Asw=20)
    assert [one.changes["wf"] for one in result.layouts] == [40]


def test_a_beam_that_passes_without_frp_is_told_so():
    case = case_of(NSM | STRIPS, qk=5)
    result = find_frp(case, [STRIP])
    (layout,) = result.layouts
    assert (result.summary, result.obstacle) == ("The beam passes without FRP.", "")
    assert (layout.description, layout.amount, layout.product) == ("No FRP", "0 cm³", None)
    assert layout.changes == {"technique": "none", "shear_frp": "none"}
    adopted(case, layout)


def test_missing_loads_and_lengths_are_supplied_with_a_word():
    result = found(PLAIN, WIDE, g0=None)
    assert result.layouts[0].changes["g0"] == 18
    assert result.notes == (
        "The load at installation is not given, so all the permanent load is taken.",
    )
    case = case_of(PLAIN | TYPED, la=None, M0=None)
    typed = find_frp(case, [WIDE])
    values = adopted(case, typed.layouts[0])
    assert values["M0"] == 110.25
    assert typed.notes[1] == "The anchorage length is not given, so it is searched too."
    assert not verdict(case, typed.layouts[0].changes, {"la": values["la"] - 50})
    assert "g0" not in found(NSM, WIDE, g0=None, eps_0=0.001).layouts[0].changes


def test_no_layout_rests_on_a_waiver_that_the_frp_bears_on():
    waivers = {f"waive_{name}": REASON for name in ("bending", "anchorage", "detailing")}
    case = case_of(NSM, **waivers)
    result = find_frp(case, [WIDE])
    (layout,) = result.layouts
    assert layout.description == found(NSM, WIDE).layouts[0].description
    assert waivers.keys().isdisjoint(adopted(case, layout))
    assert result.notes == (
        "No layout rests on the waiver of “Detailing”, “Bending” and “Anchorage”; adopting one "
        "removes it.",
    )


def test_other_waivers_stand():
    case = case_of(PLAIN, sw=400, waive_shear=REASON)
    (layout,) = find_frp(case, [WIDE]).layouts
    assert (layout.outcome, adopted(case, layout)["shear_frp"]) == (Outcome.CONDITIONAL, "none")


def test_an_override_of_scope_holds_only_for_its_own_bar():
    case = case_of(ROUND_BARS, override_scope=REASON)
    other = replace(ROUND, name="Other bar", width=9)
    result = find_frp(case, [ROUND, other, WIDE])
    reasons = {one.name: adopted(case, one).get("override_scope") for one in result.layouts}
    assert reasons == {"Bar": REASON, "Wide strip": None}
    assert result.notes[0].startswith("Passed over: “Other bar” (the tests behind")
    assert result.notes[0].endswith("lack the bar shape “round”).")
    assert result.notes[1].startswith("The override of scope holds only for the bar")
    bonded = find_frp(case.with_value("technique", "ebr"), [ROUND])
    assert not bonded.layouts


def test_an_override_that_the_shear_bars_need_lets_no_other_bar_through():
    in_shear = SHEAR_BARS | {"shear_shape": "round", "shear_bf": None, "shear_df": 8}
    in_shear |= {"shear_bg": 12, "shear_dg": 12, "shear_s": 100, "override_scope": REASON}
    case = case_of(PLAIN | in_shear, sw=400)
    (layout,) = find_frp(case, [ROUND, WIDE]).layouts
    assert (layout.product, adopted(case, layout)["override_scope"]) == (WIDE, REASON)


def test_the_cases_own_groove_is_tried_for_its_own_bar():
    keys = NSM | {"bf": 1.4, "df": 10, "bg": 6, "dg": 22}
    (own,), (least,) = found(keys, STRIP).layouts, found(PLAIN, STRIP).layouts
    assert [(one.changes["bg"], one.changes["dg"]) for one in (own, least)] == [(6, 22), (5, 15)]
    assert own.volume < least.volume


def test_calibrated_factors_are_used_or_their_lack_is_said():
    case = case_of(NSM, factors="calibrated")
    calibration = calibration_of({"check": "anchorage", "factors": "calibrated"})
    adopted(case, find_frp(case, [WIDE], calibration).layouts[0], calibration)
    assert "no up-to-date calibration" in find_frp(case, [WIDE]).notes[0]


def test_every_product_that_is_left_out_is_accounted_for():
    too_wide = replace(LAMINATE, name="Too wide", width=400)
    weak = Product("Weak", "sheet", "glass", 10, 200, 0.05)
    result = found(PLAIN, STRIP, WIDE, too_wide, weak, SHEET, cover=None)
    assert [one.name for one in result.layouts] == ["Sheet"]
    assert result.notes == (
        "Passed over: “Strip” and “Wide strip” (cover: grooves need it).",
        "Passed over: “Too wide” (too wide for this member).",
        "Nothing passes with “Weak”, because of “Bending”.",
    )


@pytest.mark.parametrize(
    ("keys", "products", "words"),
    [
        (PLAIN | {"qk": 80}, [STRIP], ["“Bending, FRP lost” stands", "is 1.11. No FRP can help"]),
        (
            WEAK_IN_SHEAR | {"sw": 500, "qk": 90, "As": 3000},
            [SHEET],
            ["“Shear, FRP lost”", "stirrups"],
        ),
        (PLAIN, [], ["“Bending” stands", "is 1.10. The list has no product"]),
        (PLAIN | {"fck": 16, "model": ACI}, [STRIP, SHEET], ["used for it (ACI 440.2R-17 does"]),
        (PLAIN | {"cover": None}, [STRIP, replace(LAMINATE, width=400)], ["list has no product"]),
        (PLAIN | {"fck": 60}, [STRIP], ["No layout can have a verdict", "C50/60"]),
        (
            PLAIN | {"d": 595, "cover": None, "As": "4 x 20"},
            [SHEET],
            ["“Detailing” stands", "the face. Check"],
        ),
        (PLAIN | {"cover": 20}, [WIDE], ["deeper than the cover. The nearest layout is “Wide"]),
        (PLAIN | {"As": 7000}, [SHEET], ["would not yield", "More FRP makes that worse"]),
        (PLAIN | {"model": ACI, "qk": 22}, [LAMINATE], ["“End of the FRP”", "Add a sheet"]),
        (
            PLAIN | TYPED | {"la": None, **MUCH_SHEAR, "Vdemand": 1500},
            [SHEET],
            ["crush, at a utilisation of 1.46"],
        ),
        (
            PLAIN | TYPED | {"la": None, **MUCH_SHEAR, "Vq": 280, "Vdemand": 600},
            [SHEET],
            ["“Shear”", "with U strips in"],
        ),
        (WEAK_IN_SHEAR, [LAMINATE], ["“Shear” stands", "The list has no product"]),
        (
            PLAIN | SLAB | TYPED | {"pitch": None, "la": None, "Mg": 9, "Mq": 9, "M0": 9, "Vq": 90},
            [SHEET],
            ["No shear FRP is offered for a slab"],
        ),
    ],
)
def test_the_obstacle_is_named(keys, products, words):
    result = found(keys, *products)
    assert (result.layouts, result.summary) == ((), result.obstacle)
    assert [one for one in words if one not in result.obstacle] == []


def test_the_obstacle_has_the_best_utilisation_that_can_be_built():
    """Three bars of this size are the most that the rules of spacing let into the width."""
    best = design_beam(case_of(NSM, qk=24, model=ACI)).chosen.check("bending").utilisation
    thin = replace(STRIP, name="A thin strip", thickness=0.3)
    obstacle = found(PLAIN, thin, WIDE, qk=24, model=ACI).obstacle
    assert f"can be built is {best + 0.005:.2f}, with “Wide strip”: 3 NSM bars" in obstacle


def test_the_nearest_layout_to_a_stress_is_long_enough_to_be_anchored():
    result = found(PLAIN, WIDE, exposure="exterior", fck=25)
    assert result.obstacle.startswith("“Concrete stress” stands in the way")
    assert "that carries the moment is 1.2" in result.obstacle
    length = found(PLAIN, WIDE, model=ACI, fck=25, qk=19).obstacle.split(" mm long")[0].split()[-1]
    assert float(length) > 3000


def test_a_beam_that_cannot_be_read_is_an_error():
    with pytest.raises(CaseError, match="d: the steel must lie inside"):
        found(PLAIN, STRIP, d=700)


def test_past_the_limit_it_refuses(monkeypatch):
    monkeypatch.setattr(search, "MOST_LAYOUTS", 130)
    assert found(SHORT, STRIP, model=ACI).layouts
    with pytest.raises(InputError, match="208 layouts, which is past the limit of 130"):
        found(SHORT, STRIP, LAMINATE)


@pytest.mark.parametrize("after", [0, 2, 4])
def test_it_stops_when_asked(after):
    asked = count()
    with pytest.raises(Stopped):
        find_frp(case_of(PLAIN), [STRIP, SHEET], should_stop=lambda: next(asked) >= after)
    assert next(asked) == after + 1


def test_its_record_is_json():
    result = found(PLAIN, WIDE, model=ACI)
    (layout,) = result.layouts
    assert json.loads(json.dumps(result.record(), allow_nan=False)) == {
        "layouts": [
            {
                "product": "Wide strip",
                "description": layout.description,
                "volume_cm3": pytest.approx(0.032 * (7000 - 2 * layout.changes["end"])),
                "utilisation": layout.utilisation,
                "verdict": "pass",
                "warnings": list(layout.warnings),
                "provided_that": [],
                "changes": layout.changes,
            }
        ],
        "tried": 11 * 68,
        "needs_no_frp": False,
        "obstacle": None,
        "notes": [],
    }
