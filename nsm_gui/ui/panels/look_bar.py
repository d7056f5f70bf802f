"""The controls of a plot of specimens. What they choose is a view, and is not saved."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from nsm_gui.core.arrays import Indices
from nsm_gui.core.calibration.screening.screen import screening_at_hand
from nsm_gui.figures.categories import colour_choices
from nsm_gui.figures.scatter import Look
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.widgets.basic import Choices, plain_label, tick_box, tooltip

_SELECTING = (
    "Click a point, or drag over a region, to select its rows in the table. Ctrl or Shift adds "
    "to them. Left and Right step through the points. Selecting changes no number."
)


class SharedLook(QObject):
    """One for each window, so that every tab shows the specimens alike."""

    chosen = Signal()
    marks_changed = Signal()
    """The selection or the screening is new."""
    choices_changed = Signal()

    @classmethod
    def of(cls, services: Services) -> "SharedLook":
        return services.workspace.findChild(cls) or cls(services)

    def __init__(self, services: Services) -> None:
        super().__init__(services.workspace)
        self._workspace = services.workspace
        self._words: list[object] = []
        self.look = Look(selected=services.editor.grid.selected_rows())
        self.choices: dict[str, str] = {}
        services.editor.rows_selected.connect(self._select)
        services.live.reviewed.connect(self.note_screening)
        self._workspace.changed.connect(self._list_choices)
        self._list_choices()

    def colour_by(self, column: str) -> None:
        self.look = replace(self.look, colour_by=column)
        self.chosen.emit()

    def set_log(self, log: bool) -> None:
        self.look = replace(self.look, log=log)
        self.chosen.emit()

    def note_screening(self) -> None:
        if screening := screening_at_hand(self._workspace.table):
            self.look = replace(self.look, earlier=screening)
            self.marks_changed.emit()

    def _select(self, rows: Indices) -> None:
        self.look = replace(self.look, selected=rows)
        self.marks_changed.emit()

    def _list_choices(self) -> None:
        """Reading every text is slow in a large table, and most edits change none."""
        table = self._workspace.table
        words: list[object] = [table.columns[f.name] for f in table.fields if not f.numeric]
        if list(map(id, words)) != list(map(id, self._words)):
            self._words, self.choices = words, colour_choices(table)
            if self.look.colour_by not in self.choices:
                self.look = replace(self.look, colour_by="")
            self.choices_changed.emit()


class LookBar(QWidget):
    def __init__(self, shared: SharedLook) -> None:
        super().__init__()
        self._shared, self._unchosen = shared, "None"
        self.colour = Choices(tip="Colour the specimens by a column of text")
        self.colour.setAccessibleName("Colour by")
        self.colour.setMaximumWidth(170)
        self.log = tick_box("Log")
        self.log.setToolTip("Logarithmic axes")
        self.log.setAccessibleName(self.log.toolTip())
        self.hint = plain_label("Drag to select rows", muted=True)
        self.hint.setToolTip(tooltip(_SELECTING))
        self.hint.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        self.hint.setMinimumWidth(1)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 3, 6, 0)
        layout.addWidget(plain_label("Colour"))
        layout.addWidget(self.colour, 100)
        layout.addWidget(self.log)
        layout.addStretch(1)
        layout.addWidget(self.hint)
        self.colour.chosen.connect(shared.colour_by)
        self.log.clicked.connect(shared.set_log)
        shared.chosen.connect(self._show)
        shared.choices_changed.connect(self._show)
        self._show()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        """The hint goes where it would be cut."""
        others = self.colour.minimumSizeHint().width() + 2 * self.log.sizeHint().width()
        self.hint.setVisible(self.width() >= others + self.hint.sizeHint().width() + 30)

    def name_unchosen(self, name: str) -> None:
        """What colours the points while no column is chosen here."""
        self._unchosen = name
        self._show()

    def _show(self) -> None:
        self.colour.set_options({"": self._unchosen, **self._shared.choices})
        self.colour.show_value(self._shared.look.colour_by)
        self.log.setChecked(self._shared.look.log)
