"""A list of models with ticks and specimen counts. Those that fit no row are folded away."""

from collections.abc import Collection, Mapping, Sequence

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.notation import one_line
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.core.provisions.switched_off import SwitchedOff
from nsm_gui.ui.panels.misfits import by_reason, misfits_title
from nsm_gui.ui.panels.restriction import only
from nsm_gui.ui.widgets.basic import tooltip
from nsm_gui.ui.widgets.rich_cells import TickDelegate
from nsm_gui.ui.widgets.theme import muted_colour, tone_colour

Role = Qt.ItemDataRole
_MOST_LINES = 12
_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked
_FOLD_KEYS = (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter)


class ModelList(QTreeWidget):
    ticked = Signal(object)
    picked = Signal(str)
    group: QTreeWidgetItem | None = None
    """Of the models that fit no row."""

    def __init__(self, title: str) -> None:
        super().__init__(columnCount=2)
        self.items: dict[str, QTreeWidgetItem] = {}
        """By id, in the catalogue's order."""
        self._listed: list[tuple[str, str | None]] = []
        self._current, self._was_opened = "", False
        self.setAccessibleName("Models")
        self.setRootIsDecorated(False)
        self.setIndentation(0)
        self.setExpandsOnDoubleClick(False)
        self.setItemDelegateForColumn(0, TickDelegate(self))
        self.setHeaderLabels([title, "Tests"])
        self.headerItem().setToolTip(1, "The number of usable specimens")
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.itemChanged.connect(self._announce_ticks)
        self.currentItemChanged.connect(self._announce_pick)
        self.itemClicked.connect(self._toggle)
        self.itemExpanded.connect(self._folded_by_user)
        self.itemCollapsed.connect(self._folded_by_user)

    def show_models(
        self,
        states: Sequence[LimitState],
        ticked: Collection[str],
        counts: Mapping[str, int],
        current: str,
        switched_off: Sequence[SwitchedOff],
        apart: Mapping[str, str],
    ) -> None:
        """Those that are switched off follow the others, and keep their ticks.

        Last come those that are ``apart``, under their reasons.
        """
        modes = {state.id: state.only_modes for state in states}
        off = {one.model.id: one.model.name for one in switched_off if one.model.id not in modes}
        names = {state.id: state.name for state in states} | off
        listed = [(name, apart.get(name)) for name in names]
        with QSignalBlocker(self):
            moved = (listed, current) != (self._listed, self._current)
            if listed != self._listed:
                self._rebuild(listed)
            self._listed, self._current = listed, current
            for name, item in self.items.items():
                item.setCheckState(0, _CHECKED if name in ticked else _UNCHECKED)
                tests = f"{counts[name]:,}" if name in counts else ""
                item.setText(1, "off" if name in off else tests)
                _label(item, name, names[name], modes.get(name, ()), is_muted=name in off)
            if moved:
                if self.group:
                    self.group.setExpanded(self._was_opened or current in apart)
                self.setCurrentItem(self.items[current])
            self._fit()
            if moved:
                self.scrollToItem(self.items[current])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _FOLD_KEYS and self.group and self.currentItem() is self.group:
            self._toggle(self.group)
        else:
            super().keyPressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.group:
            with QSignalBlocker(self):
                self._fit()

    def _rebuild(self, listed: list[tuple[str, str | None]]) -> None:
        self.group = None
        self.clear()
        self.items = {name: QTreeWidgetItem() for name, _ in listed}
        self.addTopLevelItems([self.items[name] for name, reason in listed if reason is None])
        for item in self.items.values():
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        if reasons := by_reason({name: reason for name, reason in listed if reason}):
            self.group = QTreeWidgetItem(self)
            self.group.setFirstColumnSpanned(True)
            self.group.setToolTip(0, "They come back by themselves when the table has their tests")
            for reason, names in reasons.items():
                caption = QTreeWidgetItem(self.group, [f"{one_line(reason)}:"])
                caption.setFlags(Qt.ItemFlag.NoItemFlags)
                caption.setToolTip(0, tooltip(reason))
                caption.setFirstColumnSpanned(True)
                self.group.addChildren([self.items[name] for name in names])

    def _toggle(self, item: QTreeWidgetItem) -> None:
        if item is self.group:
            item.setExpanded(not item.isExpanded())

    def _folded_by_user(self, group: QTreeWidgetItem) -> None:
        self._was_opened = group.isExpanded()
        with QSignalBlocker(self):
            self._fit()
        if self._was_opened:
            self.scrollToItem(group, QTreeWidget.ScrollHint.PositionAtTop)

    def _rows(self) -> list[QTreeWidgetItem]:
        root, group = self.invisibleRootItem(), self.group
        parents = (root, group) if group and group.isExpanded() else (root,)
        return [row for one in parents for row in map(one.child, range(one.childCount())) if row]

    def _fit(self) -> None:
        """Whole rows, so that none is cut in half."""
        rows, line = self._rows(), self.fontMetrics().height()
        if group := self.group:
            apart = [self.items[name] for name, reason in self._listed if reason is not None]
            ticked = sum(item.checkState(0) == _CHECKED for item in apart)
            title = misfits_title(len(apart)) + f" ({ticked} ticked)" * (0 < ticked < len(apart))
            group.setText(0, f"{'▾' if group.isExpanded() else '▸'} {title}")
            group.setForeground(0, self.palette().link())
        for caption in filter(QTreeWidgetItem.isDisabled, rows):
            caption.setForeground(0, muted_colour())
        heights = [self.indexRowSizeHint(self.indexFromItem(row)) for row in rows]
        while sum(heights) > _MOST_LINES * min(heights, default=0):
            heights.pop()
        frame = self.header().sizeHint().height() + 2 * self.frameWidth()
        self.setFixedHeight(frame + max(sum(heights), 2 * line))

    def _announce_ticks(self) -> None:
        self.ticked.emit(
            tuple(name for name, item in self.items.items() if item.checkState(0) == _CHECKED)
        )

    def _announce_pick(self, picked: QTreeWidgetItem | None) -> None:
        for name in [name for name, item in self.items.items() if item is picked]:
            self.picked.emit(name)


def _label(
    item: QTreeWidgetItem, name: str, label: str, modes: tuple[str, ...], is_muted: bool
) -> None:
    restriction = f"\n↳ {only(modes)}" * bool(modes)
    item.setText(0, one_line(label) + restriction)
    item.setToolTip(0, tooltip(f"{label}{restriction}\nOn the command line: {name}"))
    for column in (0, 1):
        item.setData(column, Role.ForegroundRole, muted_colour() if is_muted else None)
        item.setData(column, Role.BackgroundRole, tone_colour("purple", 0.2) if modes else None)


def ticked_but_off(settings: Settings, chosen: Collection[str] | None) -> list[str]:
    ids = (one.model.id for one in settings.switched_off)
    return [name for name in ids if chosen is None or name in chosen]
