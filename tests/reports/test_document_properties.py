"""What Explorer and Office say about a report, read from the file's own XML."""

import datetime
import io
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest

from nsm_gui.core.project import ReportDetails
from nsm_gui.reports.document import Report
from nsm_gui.reports.excel import excel_bytes
from nsm_gui.reports.word import word_bytes

REPORT = Report("Whole beam", "B1", "", ReportDetails(engineer="Zoë <&> 李\x01"), ())
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def part(content, name):
    with ZipFile(io.BytesIO(content)) as archive:
        return ElementTree.fromstring(archive.read(name))


@pytest.mark.parametrize("written", [word_bytes, excel_bytes])
def test_a_report_has_its_own_date_title_and_author(written):
    before = datetime.datetime.now(datetime.UTC).replace(microsecond=0)
    properties = part(written(REPORT), "docProps/core.xml")
    for name in ("created", "modified"):
        date = datetime.datetime.fromisoformat(properties.findtext(f"{{*}}{name}"))
        assert before <= date <= datetime.datetime.now(datetime.UTC)
    assert properties.findtext("{*}title") == "Whole beam"
    assert properties.findtext("{*}creator").startswith("Zoë <&> 李")


def test_word_opens_it_as_a_document_of_today_in_british_english():
    content = word_bytes(REPORT)
    settings = part(content, "word/settings.xml").iter(f"{W}compatSetting")
    modes = [one.get(f"{W}val") for one in settings if one.get(f"{W}name") == "compatibilityMode"]
    assert modes == ["15"]
    language = part(content, "word/styles.xml").find(f"{W}docDefaults//{W}lang")
    assert language.get(f"{W}val") == "en-GB"


def test_word_shows_no_picture_or_page_count_of_another_document():
    with ZipFile(io.BytesIO(word_bytes(REPORT))) as archive:
        described = [name for name in archive.namelist() if name.startswith("docProps/")]
        assert described == ["docProps/core.xml"]
        assert b"thumbnail" not in archive.read("_rels/.rels")
