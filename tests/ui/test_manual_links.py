"""A link to a heading of the manual leads to that heading, and not only to its page."""

import pytest
from PySide6.QtCore import QPoint, Qt, QUrl

from nsm_gui.ui.shell.help import Manual


@pytest.mark.parametrize(
    ("words", "heading"),
    [("can be built", "Can it be built?"), ("predictive method, whose", "A new laboratory")],
    ids=["same page", "other page"],
)
def test_a_link_scrolls_to_its_heading(qtbot, words, heading):
    qtbot.addWidget(manual := Manual(None))
    with qtbot.waitExposed(manual):
        manual.show()
    pages = manual.pages
    pages.setSource(QUrl("design.md"))
    cursor = pages.document().find(words)
    cursor.setPosition(cursor.selectionStart() + 3)
    pages.setTextCursor(cursor)
    inside = pages.cursorRect().center()
    qtbot.mouseClick(pages.viewport(), Qt.MouseButton.LeftButton, pos=inside)
    assert pages.cursorForPosition(QPoint(30, 10)).block().text() == heading
