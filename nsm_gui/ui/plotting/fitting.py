"""Words that are cut short, with an ellipsis, where they would be clipped."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics

from nsm_gui.core.notation import Text, as_text, one_line


def width_of(words: Text, metrics: QFontMetrics) -> int:
    return metrics.horizontalAdvance(one_line(words.unicode()))


def title_lines(title: Text, metrics: QFontMetrics, room: int) -> list[Text]:
    """A long one is broken after the model's name, as a cut would take its restriction."""
    if width_of(title, metrics) > room:
        for position, part in enumerate(title.parts):
            if position and isinstance(part, str) and part.startswith(": "):
                rest = part[2:], *title.parts[position + 1 :]
                return [Text((*title.parts[:position], ":")), Text(rest)]
    return [title]


def fitted(words: Text, metrics: QFontMetrics, room: int, keep_end: bool = True) -> Text:
    if width_of(words, metrics) <= room:
        return words
    where = Qt.TextElideMode.ElideMiddle if keep_end else Qt.TextElideMode.ElideRight
    return as_text(metrics.elidedText(one_line(words.unicode()), where, room))
