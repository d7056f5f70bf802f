"""Follows ``docs/beam-tutorial.md``, whose bold numbers must be what the window shows."""

import json
import re

import pypdf
import pytest
from PySide6.QtWidgets import QLineEdit

from nsm_gui.core.design.beam.engine import design_beam
from nsm_gui.ui.design.beam_pages import FORM_INPUTS, page_of
from tests.support import ROOT
from tests.ui.designer import words
from tests.ui.user import Key

TUTORIAL = (ROOT / "docs" / "beam-tutorial.md").read_text(encoding="utf-8")


def enter_the_table(designer):
    rows = re.findall(r"^\| (\w+) \| (.+) \| (.+) \|$", TUTORIAL, re.M)[1:]
    for page, meaning, value in rows:
        named = (
            k for k, one in FORM_INPUTS.items() if (page_of(k), one.meaning) == (page, meaning)
        )
        key = next(named)
        if choices := FORM_INPUTS[key].choices:
            designer.choose(key, {shown: code for code, shown in choices.items()}[value])
        else:
            designer.user.fill(designer.box(key), value)
    designer.user.settle()


@pytest.mark.exhaustive
def test_the_tutorial(designer, user, nsm, tmp_path):
    stated = iter(re.findall(r"\*\*([\d.]+)\*\*", TUTORIAL))
    beam = designer.beam

    def rename(dialog):
        user.qtbot.keyClicks(box := dialog.findChild(QLineEdit), "B2")
        user.qtbot.keyClick(box, Key.Key_Return)

    def passes_at(utilisation):
        return designer.verdict.startswith("PASS") and f" {utilisation}," in designer.verdict

    user.go_to("Calibrate")
    user.use_menu("Help", "Where to begin")
    designer.click(user.window.welcome.design)
    user.will_answer(rename)
    user.pick(designer.page.manage, "Rename…")
    enter_the_table(designer)
    assert passes_at(next(stated))

    designer.enter(qk="15")
    assert designer.verdict.startswith("FAIL")
    assert f"{next(stated)} kNm against {next(stated)} kNm" in designer.verdict
    assert any(series.tone == "red" for series in beam.elevation.view.plot.series)
    designer.click_check("bending")
    assert "Find the FRP" in beam.check.advice.labels[-1].text()
    assert designer.look("without-frp").state == f"✓ {next(stated)}"

    designer.click(beam.find_frp)
    first, second = (label.text() for label in beam.finder.layouts.labels[:2])
    assert all(said in first for said in ("4 NSM bars", f"{next(stated)} cm³"))
    assert all(said in second for said in ("2 NSM bars", "2 x 16", f"{next(stated)} cm³"))
    designer.click(beam.finder.layouts.buttons[1])
    assert re.match(f"CONDITIONAL.* {next(stated)},", designer.verdict)

    user.click(beam.summary.viewport(), pos=link_in(beam.summary))
    assert beam.warnings.isVisible()
    assert "Run the bars to the supports" in words(beam.warnings)
    assert f"ending {next(stated)} mm from each support" in words(beam.schedule)
    designer.enter(end="100")
    assert designer.look("anchorage").state == f"✓ {next(stated)}"
    assert passes_at("0.99")
    assert "warning" not in designer.verdict
    designer.enter(bars="3")
    assert re.match("FAIL[^:]* Detailing:", designer.verdict)
    designer.click_check("detailing")
    given, needed = next(stated), next(stated)
    assert f"{needed} mm < {given} mm" in words(beam.check.working)
    designer.enter(bars="2")
    designer.click_check("bending")
    for symbol, unit in (("εfd", "‰"), ("εfu", "‰"), ("MR", "kNm")):
        assert re.search(
            f"(?m)^{symbol} = .* = {next(stated)} {unit}", beam.check.working.toPlainText()
        )
    designer.turn_to(beam.panes, 0)
    assert f"{next(stated)} mm long" in words(beam.schedule)
    assert f"a clear {next(stated)} mm apart" in words(beam.schedule)
    assert list(stated) == []

    report = user.go_to("Report")
    assert "B2" in report.subject.currentText()
    details = {"project": "Archive floor", "engineer": "A. Silva", "checked_by": "B. Okafor"}
    for key, typed in details.items():
        user.fill(report.boxes[key], typed)
    user.will_answer(tmp_path / "b2.pdf")
    designer.click(report.exports[".pdf"])
    pages = [page.extract_text() for page in pypdf.PdfReader(tmp_path / "b2.pdf").pages]
    wanted = (*details.values(), "PASS", "Creep rupture", "Schedule", "Signature")
    assert [said for said in wanted if said not in pages[0]] == []
    assert "Not checked" in "".join(pages[-2:])

    (source,) = re.findall(r"```toml\n(.*?)```", TUTORIAL, re.DOTALL)
    (tmp_path / "b2.toml").write_text(source, encoding="utf-8")
    typed = json.loads(nsm("design", tmp_path / "b2.toml", "--json")[1])
    assert typed["models"] == design_beam(designer.page.case).record()["models"]


def link_in(reader):
    """The middle of the first word of its link."""
    cursor = reader.document().find("warning")
    cursor.setPosition(cursor.selectionStart() + 3)
    return reader.cursorRect(cursor).center()
