import pytest

from tests.support import ROOT


@pytest.fixture
def licences(script, monkeypatch, tmp_path):
    """As on Windows and macOS, which have no folder of common licences."""
    licences = script("licences")
    monkeypatch.setattr(licences, "_DEBIAN_TEXTS", tmp_path / "absent")
    return licences


def test_the_notices_hold_the_lgpl_and_the_gpl_on_any_system(licences, tmp_path):
    notices = licences.licence_text([], [])
    assert "4. Combined Works." in notices
    assert "6. Conveying Non-Source Forms." in notices
    (tmp_path / "THIRD-PARTY-LICENCES.txt").write_text(notices, "utf-8")
    licences.require_gnu_texts(tmp_path)


@pytest.mark.parametrize("name", ["LGPL-3", "GPL-3"])
def test_the_build_stops_if_a_text_is_cut_short(licences, tmp_path, name):
    text = (ROOT / "packaging" / "gnu" / name).read_text()
    notices = licences.licence_text([], []).replace(text.strip(), text[: len(text) // 2])
    (tmp_path / "THIRD-PARTY-LICENCES.txt").write_text(notices, "utf-8")
    with pytest.raises(SystemExit, match=f"lacks the text of the {name}"):
        licences.require_gnu_texts(tmp_path)
