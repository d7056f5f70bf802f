"""Symbols with subscripts in the cells and headers of Qt's tables."""

from functools import lru_cache

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QPainter,
    QPalette,
    QStaticText,
    QTextDocument,
    QTextOption,
    QTransform,
)
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from nsm_gui.ui.widgets.theme import Role, with_visible_ticks

Index = QModelIndex | QPersistentModelIndex

HTML_ROLE = Qt.ItemDataRole.UserRole + 1
"""Trusted markup, shown in place of the display text."""

_PADDING = 4
_REMEMBERED = 500


def _laid_out(markup: str, font: QFont) -> QStaticText:
    # A style option's font dies with the option, so the cache keeps a copy.
    return _laid_out_once(markup, QFont(font))


@lru_cache(maxsize=_REMEMBERED)
def _laid_out_once(markup: str, font: QFont) -> QStaticText:
    laid_out = QStaticText(f'<span style="white-space: pre">{markup}</span>')
    laid_out.setTextFormat(Qt.TextFormat.RichText)
    unbroken = QTextOption()
    unbroken.setWrapMode(QTextOption.WrapMode.NoWrap)
    laid_out.setTextOption(unbroken)
    laid_out.prepare(QTransform(), font)
    return laid_out


def _paint(
    painter: QPainter, area: QRect, markup: str, font: QFont, colour: QColor, centred: bool
) -> None:
    laid_out = _laid_out(markup, font)
    spare = area.size().toSizeF() - laid_out.size()
    left = max(spare.width() / 2, _PADDING) if centred else _PADDING
    painter.save()
    painter.setClipRect(area)
    painter.setFont(font)
    painter.setPen(colour)
    painter.drawStaticText(round(area.x() + left), round(area.y() + spare.height() / 2), laid_out)
    painter.restore()


def text_colour(option: QStyleOptionViewItem) -> QColor:
    """As the style would write the cell. Its palette's current group overlooks a lost focus."""
    state, flag, groups = option.state, QStyle.StateFlag, QPalette.ColorGroup
    group = groups.Active if state & flag.State_Active else groups.Inactive
    role = Role.HighlightedText if state & flag.State_Selected else Role.Text
    return option.palette.color(group if state & flag.State_Enabled else groups.Disabled, role)


class RichDelegate(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        markup = index.data(HTML_ROLE)
        if not markup:
            super().paint(painter, option, index)
            return
        styled = QStyleOptionViewItem(option)
        self.initStyleOption(styled, index)
        styled.text = ""
        view = styled.widget
        view.style().drawControl(QStyle.ControlElement.CE_ItemViewItem, styled, painter, view)
        self._write(painter, styled, markup, text_colour(styled))

    def _write(
        self, painter: QPainter, option: QStyleOptionViewItem, markup: str, colour: QColor
    ) -> None:
        _paint(painter, option.rect, markup, option.font, colour, False)

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        size = super().sizeHint(option, index)
        if markup := index.data(HTML_ROLE):
            size.setWidth(round(_laid_out(markup, option.font).size().width()) + 2 * _PADDING)
        return size


class WrappingDelegate(RichDelegate):
    """Never cuts its text, as long as the view makes each row as tall as ``height`` says."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = QTextDocument(self, documentMargin=0)
        self._heights: dict[tuple[str, str, int], int] = {}

    def height(self, index: Index, font: QFont, width: int) -> int:
        markup = index.data(HTML_ROLE)
        if (key := (markup, font.key(), width)) not in self._heights:
            if len(self._heights) > _REMEMBERED:
                self._heights.clear()
            self._heights[key] = (
                round(self._wrapped(markup, font, width).size().height()) + _PADDING
            )
        return self._heights[key]

    def _wrapped(self, markup: str, font: QFont, width: int) -> QTextDocument:
        self._document.setDefaultFont(font)
        self._document.setHtml(f'<p style="margin-left: 12px; text-indent: -12px">{markup}</p>')
        self._document.setTextWidth(width - _PADDING)
        return self._document

    def _write(
        self, painter: QPainter, option: QStyleOptionViewItem, markup: str, colour: QColor
    ) -> None:
        area = option.rect
        document = self._wrapped(markup, option.font, area.width())
        context = QAbstractTextDocumentLayout.PaintContext()
        context.palette.setColor(Role.Text, colour)
        painter.save()
        painter.setClipRect(area)
        painter.translate(area.x() + _PADDING, area.y() + _PADDING // 2)
        document.documentLayout().draw(painter, context)
        painter.restore()


class RichHeader(QHeaderView):
    """Paints the model's ``HTML_ROLE``, whose lines are parted by ``<br>``."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)

    def _markup(self, section: int) -> str | None:
        return self.model().headerData(section, Qt.Orientation.Horizontal, HTML_ROLE)

    def paintSection(self, painter: QPainter, area: QRect, section: int) -> None:
        painter.save()
        super().paintSection(painter, area, section)
        painter.restore()
        if markup := self._markup(section):
            colour = self.palette().color(Role.ButtonText)
            lines = markup.split("<br>")
            height = (area.height() - _PADDING) // len(lines)
            for position, line in enumerate(lines):
                top = area.y() + _PADDING // 2 + position * height
                strip = QRect(area.x(), top - 1, area.width(), height + 2)
                _paint(painter, strip, line, self.font(), colour, True)

    def sectionSizeFromContents(self, section: int) -> QSize:
        if not (markup := self._markup(section)):
            return super().sectionSizeFromContents(section)
        widths = [_laid_out(line, self.font()).size().width() for line in markup.split("<br>")]
        height = len(widths) * self.fontMetrics().height() + 6
        return QSize(round(max(widths)) + 2 * _PADDING + 2, height)


class TickDelegate(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.palette = with_visible_ticks(option.palette)
