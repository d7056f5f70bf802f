"""Tabs over one area that shows a plot, a table or a hint. Only the view on show is computed."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QImage, QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QHBoxLayout,
    QMenu,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from nsm_gui.core.arrays import Indices
from nsm_gui.core.notation import count, glyph_warnings
from nsm_gui.figures.plot import Plot
from nsm_gui.figures.scatter import Look, describe, is_marked_for
from nsm_gui.files.disk import write_file
from nsm_gui.reports.document import Block, Paragraph
from nsm_gui.ui.panels.look_bar import LookBar, SharedLook
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.plotting.plot_view import PlotView
from nsm_gui.ui.widgets import dialogs
from nsm_gui.ui.widgets.basic import Reader
from nsm_gui.ui.widgets.failures import show_error
from nsm_gui.ui.widgets.marked_tabs import MarkedTabs

if TYPE_CHECKING:
    from nsm_gui.figures.printing import ImageFormat

Content = Plot | str | Iterable[Block]
Source = Callable[[], Content]

_PICTURES: dict[str, tuple["ImageFormat", str]] = {
    ".png": ("png", "PNG picture"),
    ".svg": ("svg", "SVG drawing"),
    ".pdf": ("pdf", "PDF drawing"),
}


def _printed(plot: Plot, kind: "ImageFormat") -> tuple[bytes, list[str]]:
    """With its warnings."""
    from nsm_gui.figures.printing import missing_glyphs, render_plot

    return render_plot(plot, kind), glyph_warnings(missing_glyphs(plot))


class _Tabs(QWidget):
    def __init__(self, sources: dict[str, Source], body: QWidget, *corner: QWidget) -> None:
        super().__init__()
        self._sources = sources
        self.tabs = MarkedTabs(drawBase=False, expanding=False)
        for name in sources:
            self.tabs.addTab(name)
        top = QHBoxLayout()
        top.addWidget(self.tabs, 1)
        for widget in corner:
            top.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(top)
        layout.addWidget(body, 1)
        self.tabs.currentChanged.connect(self.redraw)

    @property
    def current(self) -> str:
        return list(self._sources)[self.tabs.currentIndex()]

    def choose(self, name: str) -> None:
        self.tabs.setCurrentIndex(list(self._sources).index(name))

    def offer(self, name: str, offered: bool) -> None:
        position = list(self._sources).index(name)
        if self.tabs.isTabVisible(position) != offered:
            self.tabs.setTabVisible(position, offered)

    def content(self) -> Content:
        return self._sources[self.current]()

    def redraw(self) -> None:
        raise NotImplementedError


class TabbedTables(_Tabs):
    def __init__(self, name: str, sources: dict[str, Source]) -> None:
        self.reader = Reader(name)
        super().__init__(sources, self.reader)

    def redraw(self) -> None:
        content = self.content()
        if not isinstance(content, Plot):
            self.reader.show_blocks(
                [Paragraph(content, "note")] if isinstance(content, str) else content
            )

    def mark_stale(self, stale: bool) -> None:
        self.reader.mark_stale(stale)


class TabbedPlots(_Tabs):
    """With ``linked``, a point and its row of the specimen table select each other.

    With ``adjustable``, plots of specimens have controls, and their sources follow ``look``.
    """

    def __init__(
        self,
        services: Services,
        sources: dict[str, Source],
        linked: bool = True,
        adjustable: bool = False,
    ) -> None:
        self._services, self.shared = services, SharedLook.of(services)
        self._is_behind = False
        self.bar = LookBar(self.shared) if adjustable else None
        self.view = PlotView(self.bar)
        share = QToolButton(autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        share.setText("…")
        share.setToolTip("Copy or save this plot")
        share.setAccessibleName(share.toolTip())
        super().__init__(sources, self.view, share)
        share.setMenu(menu := QMenu(self))
        menu.addActions(self.view.actions())
        self.view.copy_requested.connect(self._copy)
        self.view.save_requested.connect(self._save)
        if linked:
            self.view.is_linked = True
            self.view.describe_row = self._describe
            self.view.rows_picked.connect(self._select)
            self.view.addAction(services.editor.commands.leave_out)
            self.view.mark_rows(services.editor.grid.selected_rows())
            services.editor.rows_selected.connect(self.view.mark_rows)
        if adjustable:
            self.shared.chosen.connect(self._follow_look)
            self.shared.marks_changed.connect(self._follow_marks)

    @property
    def look(self) -> Look:
        return self.shared.look

    def redraw(self) -> None:
        self._is_behind = False
        if isinstance(content := self.content(), Plot | str):
            self.view.show_plot(content)

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_behind:
            self.redraw()

    def _follow_look(self) -> None:
        self._is_behind = True
        if self.isVisible():
            self.redraw()

    def _follow_marks(self) -> None:
        plot = self.view.plot
        if plot and plot.cloud and not is_marked_for(plot.cloud, self.look):
            self._follow_look()

    def _describe(self, row: int) -> str:
        cloud = self.view.plot.cloud if self.view.plot else None
        return describe(self._services.workspace.table, row, cloud.categories if cloud else None)

    def _select(self, rows: Indices) -> None:
        self._services.editor.show_rows(rows)
        self._services.editor.remarked.emit(
            f"{count(len(rows), 'row')} selected; nothing has changed."
            + " Ctrl+L leaves the selection out." * bool(len(rows))
        )

    def mark_stale(self, stale: bool) -> None:
        self.view.mark_stale(stale)

    def _copy(self, plot: Plot) -> None:
        def copied(result: tuple[bytes, list[str]]) -> None:
            QApplication.clipboard().setImage(QImage.fromData(result[0]))
            self._services.saving.status.emit("The plot is on the clipboard.")
            dialogs.tell_each(self, result[1])

        self._services.runner.start(
            "picture", lambda _: _printed(plot, "png"), copied, partial(show_error, self)
        )

    def _save(self, plot: Plot) -> None:
        saving, names = (
            self._services.saving,
            {ending: name for ending, (_, name) in _PICTURES.items()},
        )
        if path := dialogs.choose_file_to_save(
            self, "Save plot", saving.suggestion(" plot.png"), names
        ):
            warnings: list[str] = []

            def write() -> None:
                picture, found = _printed(plot, _PICTURES[path.suffix.lower()][0])
                write_file(path, picture)
                warnings.extend(found)

            saving.write(path, write, lambda: dialogs.tell_each(self, warnings))
