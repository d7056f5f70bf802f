"""The manual, and the box that says what this is made of."""

import platform
import re
from importlib import metadata

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextCharFormat, QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QVBoxLayout, QWidget

from nsm_gui.files.bundled import manual_file
from nsm_gui.files.examples import EXAMPLES
from nsm_gui.reports.document import Block, Heading, Paragraph
from nsm_gui.ui.widgets.basic import Reader, push_button, row
from nsm_gui.ui.widgets.dialogs import run_dialog
from nsm_gui.ui.widgets.small_screens import fit_screen
from nsm_gui.version import APP_NAME, __version__

LIBRARIES = (
    "PySide6-Essentials", "pyqtgraph", "numpy", "scipy", "pandas", "matplotlib", "pillow", "typst",
    "python-calamine", "xlrd", "XlsxWriter", "python-docx",
)  # fmt: skip
_BESIDE_A_PICTURE = 80


class _Pages(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(searchPaths=[str(manual_file(""))])
        self.sourceChanged.connect(self._go_to_heading)

    def _go_to_heading(self, source: QUrl) -> None:
        """Qt's Markdown gives headings no anchors, so they get those that GitHub would."""
        block = self.document().begin()
        while block.isValid():
            if block.blockFormat().headingLevel():
                anchor, cursor = QTextCharFormat(), QTextCursor(block)
                anchor.setAnchor(True)
                name = re.sub(r"[^\w -]", "", block.text()).lower().replace(" ", "-")
                anchor.setAnchorNames([name])
                cursor.setPosition(block.position() + 1, QTextCursor.MoveMode.KeepAnchor)
                cursor.mergeCharFormat(anchor)
            block = block.next()
        if source.hasFragment():
            self.scrollToAnchor(source.fragment())

    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Screenshots are wider than the page."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture = QImage(str(manual_file("images") / QUrl(name).fileName()))
        room = self.window().width() - _BESIDE_A_PICTURE  # the page may not be laid out yet
        return picture.scaledToWidth(
            min(picture.width(), room), Qt.TransformationMode.SmoothTransformation
        )


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{APP_NAME} manual")
        self.pages = _Pages()
        self.pages.document().setDocumentMargin(14)
        back, contents = push_button("&Back"), push_button("&Contents")
        back.setEnabled(False)
        back.clicked.connect(self.pages.backward)
        contents.clicked.connect(self.pages.home)
        self.pages.backwardAvailable.connect(back.setEnabled)
        bar, layout = row(back, contents), QVBoxLayout(self)
        bar.addStretch()
        layout.addLayout(bar)
        layout.addWidget(self.pages)
        self.pages.setSource(QUrl("index.md"))
        self.resize(940, 680)
        fit_screen(self)


def about_blocks() -> list[Block]:
    versions = ", ".join(f"{name} {metadata.version(name)}" for name in LIBRARIES)
    datasets = filter(None, (load().dataset for _, load in EXAMPLES.values()))
    return [
        Heading(f"{APP_NAME} {__version__}"),
        Paragraph(
            "Calibrates Eurocode partial safety factors for FRP-strengthened concrete, and designs "
            "with them. It is free software under the MIT licence, and comes with no warranty."
        ),
        Heading("Test results"),
        *(Paragraph(f"{dataset.title}. {dataset.credit}") for dataset in datasets),
        Heading("Libraries"),
        Paragraph(f"Python {platform.python_version()}, {versions}."),
        Paragraph(
            "Qt and PySide6 are used under the LGPL 3. The installed app lists every licence "
            "in THIRD-PARTY-LICENCES.txt.",
            "note",
        ),
    ]


def show_about(parent: QWidget, blocks: list[Block]) -> None:
    dialog, reader = QDialog(parent), Reader("About")
    dialog.setWindowTitle(f"About {APP_NAME}")
    reader.show_blocks(blocks)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(reader)
    layout.addWidget(buttons)
    dialog.resize(640, 500)
    run_dialog(dialog)
