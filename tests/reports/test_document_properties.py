"""What Explorer and Office say about a report, read from the file's own XML."""

import datetime
import io
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest

from nsm_gui.core.project import ReportDetails
from nsm_gui.reports.document import Report
from nsm_gui.reports.export import write_report

REPORT = Report("Whole beam", "B1", "", ReportDetails(engineer="Zoë <&> 李\x01"), ())
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def written(path):
    write_report(REPORT, path)
    return path.read_bytes()


def part(content, name):
    with ZipFile(io.BytesIO(content)) as archive:
        return ElementTree.fromstring(archive.read(name))


@pytest.mark.parametrize("file", ["r.docx", "r.xlsx"])
def test_a_report_has_its_own_date_title_and_author(tmp_path, file):
    before = datetime.datetime.now(datetime.UTC).replace(microsecond=0)
    properties = part(written(tmp_path / file), "docProps/core.xml")
    for name in ("created", "modified"):
        date = datetime.datetime.fromisoformat(properties.findtext(f"{{*}}{name}"))
        assert before <= date <= datetime.datetime.now(datetime.UTC)
    assert properties.findtext("{*}title") == "Whole beam"
    assert properties.findtext("{*}creator").startswith("Zoë <&> 李")


def test_word_opens_it_as_a_document_of_today_in_british_english(tmp_path):
    content = written(tmp_path / "r.docx")
    settings = part(content, "word/settings.xml").iter(f"{W}compatSetting")
    modes = [one.get(f"{W}val") for one in settings if one.get(f"{W}name") == "compatibilityMode"]
    assert modes == ["15"]
    language = part(content, "word/styles.xml").find(f"{W}docDefaults//{W}lang")
    assert language.get(f"{W}val") == "en-GB"


def test_word_shows_no_picture_or_page_count_of_another_document(tmp_path):
    with ZipFile(io.BytesIO(written(tmp_path / "r.docx"))) as archive:
        described = [name for name in archive.namelist() if name.startswith("docProps/")]
        assert described == ["docProps/core.xml"]
        assert b"thumbnail" not in archive.read("_rels/.rels")
