"""Rows read = rows used + rows left out, for every kind and model, however the table is spoilt."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

from nsm_gui import Settings, calibrate
from nsm_gui.core.calibration.assessment import AssessmentOptions, assess
from nsm_gui.core.calibration.sample import select_sample
from nsm_gui.core.project import Project, ReportDetails
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.core.specimens.kinds import KINDS
from nsm_gui.core.specimens.origin import Origin, PassedOver
from nsm_gui.files.project_file import save_project
from nsm_gui.reports.assessment import assessment_section
from nsm_gui.reports.calibration import calibration_report
from nsm_gui.reports.document import Table
from nsm_gui.reports.plain_text import plain_text
from tests.accounts import SOUND, fates, specimens

ROWS, SOUND_ROWS = 60, 6
TECHNIQUES = ["", "U", "side", "Wrap", "NSM", "EBR", "none", "U anchored", "?!", "xyz", "FRCM"]
SCOPE = re.compile(
    r"reference beam|no FRP is given|technique not understood|not strengthened with (NSM|EBR)"
    r"|.*, not (plain )?(U strips|bonded FRP|side bonded|fully wrapped|NSM)"
    r"|the technique and the depth df disagree"
)
every_kind = pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)


def spoilt(kind, seed):
    """The first rows stay sound. Row i is the sheet's 5 + 2 i."""
    random = np.random.default_rng(seed)
    results = SOUND[kind.id][kind.measured] * random.lognormal(0, 0.1, ROWS)
    table = specimens(kind, ROWS, **{kind.measured: results})

    def some(share):
        return SOUND_ROWS + np.flatnonzero(random.random(ROWS - SOUND_ROWS) < share)

    def put(name, rows, options, invalid=""):
        nonlocal table
        if name in table.columns:
            cells = [options[i] for i in random.integers(len(options), size=len(rows))]
            table = table.with_cells(rows, name, cells, invalid)

    put("source", np.arange(ROWS), ["A", "B", "C"])
    put("series", some(0.8), ["1", "2"])
    put("technique", some(0.6), TECHNIQUES)
    put("note", some(0.3), ["cracked"])
    for field in kind.fields:
        if field.choices:
            put(field.name, some(0.6), ["", *(choice.code for choice in field.choices)])
        elif field.numeric:
            put(field.name, some(0.06), [np.nan, *(field.usual or ())])
            put(field.name, some(0.05 * (field.lowest != "positive")), [0])
        if field.numeric or field.choices:
            put(field.name, some(0.015), [field.empty], "n.b")
    if kind.id == "flexure":
        put("df", some(0.3), [240])
    table = table.with_used(unticked := some(0.1), False).with_cells(unticked[:1], "source", "D")
    origin = Origin((PassedOver("a summary row", (200,)),))
    return replace(table, row_numbers=5 + 2 * np.arange(ROWS), origin=origin)


def with_a_formula(kind):
    column = "predicted" if kind.id == "comparison" else "fcm"
    return Settings(own_models=(OwnModel("own", "Own", f"1000 * sqrt({column} - 20)"),))


def is_true(reason, table, row, state):
    def empty(name):
        return np.isnan(table.completed[name][row])

    def written(name):
        return name in table.invalid and table.invalid[name][row] != ""

    if not table.used[row] or reason == "unticked":
        return not table.used[row] and reason == "unticked"
    mode = table.columns["failure_mode"][row] if "failure_mode" in table.columns else ""
    if reason == "used":
        needed = set(state.inputs) - set(state.optional_inputs)
        sound = not any(map(empty, needed)) and not any(map(written, state.inputs))
        return sound and mode in (state.modes or [mode])
    if name := re.fullmatch("no value of (.*)", reason):
        return empty(name[1]) and not written(name[1])
    if name := re.fullmatch("invalid (.*)", reason):
        return written(name[1].replace(" ", "_"))
    if "failure mode" in reason:
        return reason == (f"failure mode {mode}" if mode else "no failure mode")
    if reason == "strips wider than their spacing":
        return table.columns["wf"][row] > table.columns["sf"][row]
    if limit := re.fullmatch(r"fcm (above|below) (\d+) MPa, .*", reason):
        return (table.columns["fcm"][row] > float(limit[2])) == (limit[1] == "above")
    if reason == "the technique and the wrap disagree":
        wraps = {"U": "U", "side": "sides", "Wrap": "full", "NSM": "NSM", "none": ""}
        return table.columns["wrap_scheme"][row] not in ("", wraps[table.columns["technique"][row]])
    if reason == "the bonded depth is greater than d":
        return table.columns["bonded_depth"][row] > table.columns["d"][row]
    if reason.endswith("do not count"):  # at the least, the strips are d/4 apart
        depth = np.nanmin([table.columns[name][row] for name in ("d", "h", "bonded_depth")])
        return table.columns["sf"][row] / np.sin(table.values("beta")[row]) > depth / 4
    if reason.endswith("limit of 20 bars"):
        return table.columns["d"][row] > 10 * table.columns["sf"][row]
    if SCOPE.fullmatch(reason):
        return state.selection is not None
    with np.errstate(all="ignore"):
        predicted = state.resistance({name: table.values(name)[row] for name in state.inputs})
    return not 0 < predicted < np.inf and "cannot be evaluated" not in reason


@every_kind
@pytest.mark.parametrize("seed", range(5))
def test_every_row_has_one_true_fate(kind, seed):
    table = spoilt(kind, seed)
    for model in with_a_formula(kind).catalogue(table).models:
        for state in {model.prediction, *model.limit_states}:
            for row, fate in enumerate(fates(select_sample(table, state))):
                assert is_true(fate, table, row, state), (state.id, row, fate)


def accounts_in(record):
    if isinstance(record, dict):
        yield from [record] * ("n" in record)
        record = list(record.values())
    for part in record if isinstance(record, list) else ():
        yield from accounts_in(part)


@every_kind
@pytest.mark.parametrize("command", ["assess", "calibrate"])
def test_every_n_in_the_json_adds_up(nsm, tmp_path, kind, command):
    table, settings = spoilt(kind, 10), with_a_formula(kind)
    save_project(Project.of(table, settings), path := tmp_path / "p.nsmproj")
    ids = [model.id for model in settings.catalogue(table).models]
    options = [f"--model={name}" for name in ids]
    if command == "assess":
        options += ["--group-by", "source", "--property", kind.measured]
    record = json.loads(nsm(command, path, "--json", *options)[1])
    for account in accounts_in(record):
        rows = [row for left in account["left_out"] for row in left["rows"]]
        assert account["rows_read"] == account["n"] + len(set(rows)) == account["n"] + len(rows)
        for left in account["left_out"]:
            assert left["sheet_rows"] == [3 + 2 * row for row in left["rows"]]
    assert record["passed_over"] == [{"reason": "a summary row", "sheet_rows": [200]}]
    if command == "calibrate":
        assert {one["rows_read"] for one in record["limit_states"] + record["factors"]} == {ROWS}
        return
    models = record["models"] + record["models_without_rows"]
    assert sorted(model["model"] for model in models) == sorted(ids)
    for whole in (*models, record["property"]):
        groups = whole["groups"] + whole.get("groups_without_rows", [])
        assert whole["rows_read"] == sum(group["rows_read"] for group in groups) == ROWS
        assert whole["n"] == sum(group["n"] for group in groups)
    assert (record["gains"] or {}).get("rows_read") == (ROWS if kind.strength else None)


@every_kind
def test_the_reports_list_every_row_once_for_each_model(kind):
    table, settings = spoilt(kind, 11), with_a_formula(kind)
    calibration = calibrate(table, settings)
    assessment = assess(table, settings, AssessmentOptions(group_by="source"))
    sections = {s.id: s for s in calibration_report(calibration, ReportDetails()).sections}
    for blocks, names in (
        (sections["data"].content, [r.limit_state.name for r in calibration.limit_states]),
        (assessment_section(assessment), [model.state.name for model in assessment.models]),
    ):
        (account,) = (b for b in blocks if isinstance(b, Table) and "Specimens" in b.headings)
        listed, numbers = {}, (common := [])
        for whose, fate, number, rows in account.rows:
            if fate == "Read":
                assert number.value == ROWS
                these = names if whose.startswith("Every") else whose.split("; ")
                listed |= dict.fromkeys(these, numbers := [])
                continue
            named = common if rows == "as above" else [int(row) for row in rows.split(", ") if row]
            assert len(named) == number.value
            numbers += named
        assert sorted(listed) == sorted(names)
        assert all(sorted(rows) == list(range(5, 125, 2)) for rows in listed.values())
    assert "row 200: a summary row" in plain_text(sections["data"].content)
    assert f"{ROWS} rows read = " in plain_text(sections["factors"].content)
    listing = next(b for b in sections["specimens"].content if isinstance(b, Table))
    assert [row[0].value for row in listing.rows] == list(range(5, 125, 2))


SHEAR_CSV = """\
Tests of 2024

Specimen,bw (mm),h (mm),d (mm),fc (MPa),wf (mm),sf (mm),tf (mm),Ef (GPa),ffu (MPa),Vf (kN),Technique
V1,150,300,260,32,50,120,0.167,230,3450,28,U-wrap
V2,150,300,260,32,50,120,0.167,230,3450,19,Side bonded
V3,150,300,260,320,50,120,0.167,230,3450,55,Full wrap
V4,150,300,260,32,50,120,0.167,230,3450,31,Zigzag
"""


def test_the_command_says_each_reason_once_by_the_sheets_rows(nsm, tmp_path):
    (path := tmp_path / "t.csv").write_text(SHEAR_CSV)
    _, output, errors = nsm("assess", path)
    assert "Every model: 4 rows read = 1 used + 3 left out." in output
    for said in (
        "row 5: side bonded",
        "row 6: fully wrapped",
        'row 7: technique not understood ("Z',
    ):
        assert (output + errors).count(said) == 1
    assert "f_cm in row 6 (V3)" in errors
    status, _, errors = nsm("calibrate", path)
    assert (status, errors.count("leaves out row 5: side bonded")) == (2, 1)


BATCHES = "Batch,Age,measured (MPa)\n" + "".join(
    f"{batch},28,{result}\n"
    for batch, results in {"P": (390, 400, 410), "Q": (240, 250, "", 260), "R": (9,)}.items()
    for result in results
)


def test_a_property_has_a_value_for_each_group(nsm, tmp_path):
    (path := tmp_path / "t.csv").write_text(BATCHES)
    command = ("assess", path, "--property", "Measured (mpa)", "--group-by", "batch")
    status, output, _ = nsm(*command)
    # Three results with a deviation of 10: kn = t(0.95, 2) · √(4/3) = 3.372.
    for line in ("P normal 366.3", "Q normal 216.3", "No value for R: it needs at least 3"):
        assert line in " ".join(output.split())
    assert (status, "model" in output) == (0, False)
    groups = json.loads(nsm(*command, "--json")[1])["property"]["groups"]
    assert [(g["group"], g["n"], g["rows_read"], g["mean"]) for g in groups] == [
        ("P", 3, 3, 400),
        ("Q", 3, 4, 250),
        ("R", 1, 1, None),
    ]


@pytest.mark.parametrize(
    ("command", "idle"),
    [
        ("assess --model aci --known-cov 0.1", ["known-cov"]),
        ("assess --model aci --known-cov 0.1 --property ffu --inverse --group-by source", []),
        ("assess --formula fcm --random fcm=0.1", ["random"]),
        ("calibrate --model aci --group-by source --gamma-c 1.3", ["gamma-c", "group-by"]),
        ("calibrate --model sa --gamma-c 1.3", []),
        ("calibrate --model aci --seed 0 --draws 99999 --threads 1", ["threads", "draws", "seed"]),
        ("calibrate --model aci --method monte-carlo --seed 0 --draws 99999 --threads 1", []),
        (
            "report --model aci --without assessment --without trust --inverse -o r.xlsx",
            ["inverse"],
        ),
    ],
)
def test_no_option_is_ignored_without_a_word(nsm, tmp_path, monkeypatch, command, idle):
    monkeypatch.chdir(tmp_path)
    status, _, errors = nsm(*command.split())
    assert (status, re.findall(r"--(\S+) has no effect", errors)) == (0, idle)
