"""The table of factors, with the choice of the concrete class and the models that fit no row."""

from PySide6.QtCore import QLocale, QSize, Qt, QTimer
from PySide6.QtGui import QBrush, QKeySequence, QPalette
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QHBoxLayout,
    QSizePolicy,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from nsm_gui.core.specimens.studies import FEWEST_STUDIES
from nsm_gui.ui.calibrate.factor_model import (
    BETA,
    ERROR,
    NAME,
    NEW_LABORATORY,
    PRINTED,
    VALUE,
    FactorModel,
)
from nsm_gui.ui.panels.misfits import by_reason, misfits_title
from nsm_gui.ui.state.live import LiveCalibration
from nsm_gui.ui.state.workspace import Workspace
from nsm_gui.ui.table import tab_text
from nsm_gui.ui.widgets.basic import (
    FADE_AFTER_MS,
    Choices,
    Notice,
    column,
    heading,
    make_action,
    plain_label,
    row,
    tick_box,
)
from nsm_gui.ui.widgets.fold import Fold
from nsm_gui.ui.widgets.rich_cells import Index, RichHeader, WrappingDelegate, text_colour

_USUAL = {
    VALUE: "0.0000",
    ERROR: "0.0000",
    BETA: "▼ 0.00",
    NEW_LABORATORY: "new lab",
    PRINTED: "Printed",
}
_LONG_WORD, _AROUND_A_NAME = "intermediate", 34
"""The names get room for such a word, beside their indent and a scroll bar."""


class _NumberDelegate(QStyledItemDelegate):
    """A faded number stays faded when it is selected."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if faded := index.data(Qt.ItemDataRole.ForegroundRole):
            palette = option.palette
            colour = text_colour(option)
            colour.setAlphaF(colour.alphaF() * QBrush(faded).color().alphaF())
            palette.setColor(QPalette.ColorRole.HighlightedText, colour)
            option.palette = palette


class _View(QTableView):
    """As tall as its lines, which are as tall as their names need."""

    def __init__(self, model: FactorModel) -> None:
        super().__init__(showGrid=False)
        self._model, self._wanted = model, (QSize(), QSize())
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setAccessibleName("Factors")
        self.setHorizontalHeader(header := RichHeader(self))
        self.setModel(model)
        self.setItemDelegate(_NumberDelegate(self))
        self._names = WrappingDelegate(self)
        self.setItemDelegateForColumn(NAME, self._names)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Maximum)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        header.setSectionResizeMode(NAME, RichHeader.ResizeMode.Stretch)
        self._fit_numbers()
        for changed in (model.modelReset, model.dataChanged):
            changed.connect(self._fit_numbers)
        header.sectionResized.connect(self._fit_new_width)
        model.modelReset.connect(self._fit_rows)
        model.dataChanged.connect(self._fit_new_names)

    def sizeHint(self) -> QSize:
        frame = self.horizontalHeader().sizeHint().height() + 2 * self.frameWidth()
        return QSize(0, frame + self.verticalHeader().length())

    def minimumSizeHint(self) -> QSize:
        numbers = sum(map(self.columnWidth, _USUAL))
        name = self.fontMetrics().horizontalAdvance(_LONG_WORD) + _AROUND_A_NAME
        return QSize(numbers + name, min(self.sizeHint().height(), 7 * self.fontMetrics().height()))

    def _fit_numbers(self) -> None:
        """No column is narrower than is usual, so that few results move them."""
        advance = self.fontMetrics().horizontalAdvance
        for section, usual in _USUAL.items():
            cells = self._model.shown_in(section)
            self.setColumnWidth(section, max(map(advance, (usual, *cells))) + 8)

    def _fit_new_names(self, first: Index) -> None:
        if first.column() == NAME:
            self._fit_rows()

    def _fit_new_width(self, section: int, _before: int, width: int) -> None:
        """Qt announces a stretched column's width before the column has it."""
        self._fit_rows(width if section == NAME else 0)

    def _fit_rows(self, width: int = 0) -> None:
        width = width or self.columnWidth(NAME)
        for line in range(self.model().rowCount()):
            index = self.model().index(line, NAME)
            self.setRowHeight(line, self._names.height(index, self.font(), width))
        if (wanted := (self.sizeHint(), self.minimumSizeHint())) != self._wanted:
            self._wanted = wanted
            self.updateGeometry()
            # Again, since a layout that is resizing the view just now overlooks the request.
            QTimer.singleShot(0, self, self.updateGeometry)


class FactorTable(QWidget):
    def __init__(self, workspace: Workspace, live: LiveCalibration) -> None:
        super().__init__()
        self._live = live
        self.model = FactorModel()
        self.view = _View(self.model)
        self.state = plain_label(muted=True)
        self.notice = Notice("orange")
        self.concrete_class = Choices(tip="The concrete class of the factors and the plots")
        self.concrete_class.setAccessibleName("Concrete class")
        self.every_class = tick_box("Show all")
        self.every_class.setToolTip("List the factors of every concrete class")
        self._classes = column(
            row(plain_label("Concrete class"), self.concrete_class, self.every_class)
        )
        self.apart = Fold("")
        self.reasons = plain_label(wrap=True, muted=True)
        self.footnote = plain_label(wrap=True, muted=True)
        self.copy = make_action(
            self.view, "&Copy every factor", self._copy, QKeySequence.StandardKey.Copy
        )
        self.copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.view.addAction(self.copy)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._lay_out()

        self.view.selectionModel().selectionChanged.connect(self._picked)
        self.concrete_class.chosen.connect(lambda name: live.focus(live.limit_state, name))
        self.every_class.toggled.connect(self._follow_focus)
        self.apart.toggled.connect(self._show_apart)
        self._fade = QTimer(self, singleShot=True, interval=FADE_AFTER_MS)
        self._fade.timeout.connect(lambda: self.model.fade(everything=live.is_stale))
        workspace.switching.connect(self.model.forget_review)
        workspace.changed.connect(self._refresh)
        live.state_changed.connect(self._refresh)
        live.reviewed.connect(self._refresh)
        for later in (live.painted, live.reviewed):
            later.connect(self._show_footnote)
        live.focus_changed.connect(self._follow_focus)
        self._refresh()
        self._show_footnote()

    def _lay_out(self) -> None:
        top, layout = QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(heading("Factors"))
        # It has its room beforehand, as new text can be painted before it is laid out.
        top.addWidget(self.state, 1)
        self.state.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(top)
        for part in (
            self.notice,
            self.view,
            self._classes,
            self.footnote,
            self.apart,
            self.reasons,
        ):
            layout.addWidget(part)
        self.reasons.setMinimumWidth(1)  # a long name must not widen the window

    def _refresh(self) -> None:
        live, result = self._live, self._live.result
        if not live.is_stale:
            self.model.show_result(result)
        # The label says so at once. Fading the numbers too would make every quick edit flicker.
        if result and result.is_reviewed and not live.is_stale:
            self._fade.stop()
        elif not self._fade.isActive():
            self._fade.start()
        self.copy.setEnabled(not live.is_stale)
        self.view.setColumnHidden(ERROR, not (result and result.draws))
        self.view.setColumnHidden(PRINTED, not (result and result.has_printed_values))
        self.concrete_class.set_options({name: name for name in self.model.classes})
        self._classes.setVisible(bool(self.model.classes))
        self._follow_focus()
        self._show_apart()
        if live.is_stale:
            self.state.setText("Out of date" if result else "")
        elif result and result.draws:
            self.state.setText(f"{result.draws:,} draws{' so far' * live.is_running}")
        else:
            self.state.setText("")
        abandoned = live.is_stale and not live.is_running and result is not None
        self.notice.say(
            "The calculation did not finish. Press Simulate or choose a method." * abandoned
        )

    def _show_footnote(self) -> None:
        result = self._live.result
        differs = bool(result and result.has_printed_values and not result.repeats_publication)
        notes = (
            "Printed values are for the published data and settings, which differ from these."
            * differs,
            f"A dash: its tests name fewer than {FEWEST_STUDIES} studies."
            * self.model.lacks_studies,
        )
        self.footnote.setText("\n".join(filter(None, notes)))
        self.footnote.setVisible(any(notes))

    def _show_apart(self) -> None:
        apart, result = self.model.apart, self.model.result
        names = (
            {r.limit_state.id: r.limit_state.name for r in result.limit_states} if result else {}
        )
        self.apart.setText(misfits_title(len(apart), "ticked model"))
        self.apart.setVisible(bool(apart))
        self.reasons.setText(
            "\n".join(
                f"{reason}: {'; '.join(names[name] for name in ids)}."
                for reason, ids in by_reason(apart).items()
            )
        )
        self.reasons.setVisible(bool(apart) and self.apart.isChecked())

    def _follow_focus(self) -> None:
        state, concrete = self._live.limit_state, self._live.concrete_class
        self.concrete_class.show_value(concrete)
        self.model.show_class(None if self.every_class.isChecked() else concrete)
        for position, line in enumerate(self.model.lines):
            if line.key in ((state, None), (state, concrete)):
                if not self.view.selectionModel().isRowSelected(position):
                    self.view.selectRow(position)
                return
        self.view.clearSelection()

    def _picked(self) -> None:
        for index in self.view.selectionModel().selectedRows():
            self._live.focus(*self.model.lines[index.row()].key)

    def _copy(self) -> None:
        decimal = "," if QLocale().decimalPoint() == "," else "."
        QApplication.clipboard().setText(tab_text.joined(self.model.every_factor(decimal)))
