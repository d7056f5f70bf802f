"""Words that are cut short, with an ellipsis, where they would be clipped."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics

from nsm_gui.core.notation import Text, as_text, one_line


def width_of(words: Text, metrics: QFontMetrics) -> int:
    return metrics.horizontalAdvance(one_line(words.unicode()))


def fitted(words: Text, metrics: QFontMetrics, room: int, keep_end: bool = True) -> Text:
    if width_of(words, metrics) <= room:
        return words
    where = Qt.TextElideMode.ElideMiddle if keep_end else Qt.TextElideMode.ElideRight
    return as_text(metrics.elidedText(one_line(words.unicode()), where, room))
