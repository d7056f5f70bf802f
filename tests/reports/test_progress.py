"""Progress only rises, and a stop at any moment leaves the folder as it was."""

import sys

import pytest

from nsm_gui import Settings, calibrate
from nsm_gui.cli.progress_line import ProgressLine
from nsm_gui.core.errors import Stopped
from nsm_gui.core.project import ReportDetails
from nsm_gui.files.disk import write_file
from nsm_gui.reports import calibration
from nsm_gui.reports.calibration import calibration_report
from nsm_gui.reports.document import Table
from nsm_gui.reports.export import write_report
from nsm_gui.reports.progress import Progress

SLOW = ("trust", "laboratories", "assessment", "specimens")
QUICKLY = [f"--without={name}" for name in (*SLOW, "limit-states")]


@pytest.fixture(scope="module")
def one_model(published):
    return calibrate(published, Settings(models=("aci-debonding",)))


@pytest.mark.parametrize("ending", [".pdf", ".docx", ".xlsx"])
def test_a_stop_at_any_stage_leaves_the_older_file(one_model, tmp_path, ending):
    report = calibration_report(one_model, ReportDetails(left_out=frozenset(SLOW)))
    (folder := tmp_path / "out").mkdir()
    stages, path = [], folder / f"r{ending}"
    write_report(report, path, Progress(stages.append))
    percents = [stage.percent for stage in stages]
    assert percents == sorted(percents)
    assert percents[0] == 0 < 75 <= percents[-1] < 100
    assert {"Factors and warnings", "Sources", "Figures"} <= {stage.doing for stage in stages}

    path.write_text("older")
    for last in dict.fromkeys(stage.doing for stage in stages):
        seen = []
        stop = Progress(lambda s, seen=seen: seen.append(s.doing), lambda s=seen, x=last: x in s)
        with pytest.raises(Stopped):
            write_report(report, path, stop)
        assert seen[-1] == last
    assert [(one.name, one.read_text()) for one in folder.iterdir()] == [(path.name, "older")]


def test_a_stop_counts_until_the_files_are_swapped(tmp_path):
    (folder := tmp_path / "out").mkdir()
    (path := folder / "r.pdf").write_text("older")
    with pytest.raises(Stopped):
        write_file(path, b"newer", should_stop=lambda: len(list(folder.iterdir())) > 1)
    assert [one.read_text() for one in folder.iterdir()] == ["older"]


def test_the_slow_section_advances_and_serves_the_laboratories(one_model, monkeypatch):
    def laboratories(report):
        (section,) = (one for one in report.sections if one.id == "laboratories")
        return [block for block in section.content if isinstance(block, Table)]

    alone, stages = laboratories(calibration_report(one_model, ReportDetails())), []
    progress = Progress(stages.append)
    report = calibration_report(one_model, ReportDetails(), progress=progress)
    progress.begin("Trust", until=1)
    assert next(one for one in report.sections if one.id == "trust").content
    assert len(stages) > 4
    assert stages[-1].percent == 100
    monkeypatch.delattr(calibration, "examine_laboratories")
    assert laboratories(report) == alone != []


def test_what_fails_in_the_background_fails_here():
    with pytest.raises(ZeroDivisionError):
        Progress().wait_for(lambda: 1 / 0)


def on_screen(written):
    """The lines as a terminal leaves them."""
    lines = []
    for line in written.split("\n"):
        shown = ""
        for part in line.split("\r"):
            shown = part + shown[len(part) :]
        lines.append(shown.rstrip())
    return lines


def test_only_a_terminal_gets_progress_and_none_stays_on_it(nsm, tmp_path, monkeypatch):
    command = "report", "-o", tmp_path / "r.xlsx", *QUICKLY
    status, output, errors = nsm(*command)
    assert (status, "\r" in errors, "warning:" in errors) == (0, False, True)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    _, same_output, with_progress = nsm(*command)
    assert "%  Writing r.xlsx: Screening" in with_progress
    assert (same_output, on_screen(with_progress)) == (output, on_screen(errors))


def test_ctrl_c_leaves_the_older_file_and_a_clean_line(nsm, tmp_path, monkeypatch):
    def interrupted(_):
        raise KeyboardInterrupt

    (path := tmp_path / "r.pdf").write_text("older")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(calibration, "data_section", interrupted)
    status, output, errors = nsm("report", "-o", path, *QUICKLY)
    assert (status, output, path.read_text()) == (130, "", "older")
    assert on_screen(errors)[-2:] == ["nsm: Stopped.", ""]


def test_a_long_name_does_not_wrap(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "32")
    with ProgressLine(tmp_path / f"{'梁' * 40}.pdf") as progress:
        progress.begin("Figures", until=1)
        assert capsys.readouterr().err == f"\r  0 %  Writing {'梁' * 7}"
