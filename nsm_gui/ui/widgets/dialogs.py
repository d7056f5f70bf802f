"""Messages and questions. Their text is always plain, since it can quote a user's file."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt, SignalInstance
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QDialog, QFileDialog, QInputDialog, QMessageBox, QWidget

from nsm_gui.ui.widgets.small_screens import fit_screen
from nsm_gui.version import APP_NAME

Button = QMessageBox.StandardButton


def ask(
    parent: QWidget | None,
    question: str,
    detail: str,
    buttons: Button,
    default: Button,
    icon: QMessageBox.Icon = QMessageBox.Icon.Question,
) -> Button:
    box = _box(parent, question, detail, icon)
    box.setStandardButtons(buttons)
    box.setDefaultButton(default)
    if discard := box.button(Button.Discard):
        discard.setText("&Discard")
    return Button(run_dialog(box))


def choose_action(parent: QWidget, question: str, detail: str, names: dict[Button, str]) -> Button:
    """Buttons with names of our own. The first is the default."""
    box = _box(parent, question, detail, QMessageBox.Icon.Question)
    for button, name in names.items():
        added = box.addButton(button)
        added.setText(name)
        added.setIcon(QIcon())  # it was drawn for the standard name: a red cross on "Keep"
    if Button.Cancel in names:
        box.setEscapeButton(Button.Cancel)
    box.setDefaultButton(next(iter(names)))
    return Button(run_dialog(box))


def wait_until(
    parent: QWidget, message: str, is_done: Callable[[], bool], changed: SignalInstance
) -> bool:
    """Hold the window until something has ended. False if the user gave up waiting."""
    if is_done():
        return True
    box = _box(parent, message, "", QMessageBox.Icon.Information)
    box.setStandardButtons(Button.Cancel)

    def check() -> None:
        if is_done():
            box.done(Button.Ok)

    changed.connect(check)
    try:
        return run_dialog(box) != Button.Cancel
    finally:
        changed.disconnect(check)


def _box(parent: QWidget | None, message: str, detail: str, icon: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(icon, APP_NAME, f"{message}\n\n{detail}".strip(), parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def tell(parent: QWidget | None, message: str, detail: str = "") -> None:
    ask(parent, message, detail, Button.Ok, Button.Ok, QMessageBox.Icon.Warning)


def tell_each(parent: QWidget | None, messages: list[str]) -> None:
    for message in messages:
        tell(parent, message)


def ask_text(parent: QWidget, title: str, question: str, suggestion: str = "") -> str | None:
    dialog = QInputDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setLabelText(question)
    dialog.setTextValue(suggestion)
    dialog.resize(420, 0)
    return dialog.textValue().strip() if run_dialog(dialog) else None


def run_dialog(dialog: QDialog) -> int:
    fit_screen(dialog)
    try:
        return dialog.exec()
    finally:
        dialog.deleteLater()


def choose_file_to_open(parent: QWidget, title: str, folder: Path, filters: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(folder), filters)
    return Path(name) if name else None


def choose_file_to_save(
    parent: QWidget, title: str, suggestion: Path, formats: dict[str, str]
) -> Path | None:
    """``formats`` maps endings to names. A name typed without one gets the chosen format's."""
    endings = {f"{name} (*{ending})": ending for ending, name in formats.items()}
    first = next((f for f, ending in endings.items() if ending == suggestion.suffix.lower()), "")
    bare = suggestion.with_suffix("") if first and len(formats) > 1 else suggestion
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(bare), ";;".join(endings), first)
    if not name:
        return None
    path = Path(name)
    if path.suffix.lower() in formats:
        return path
    path = path.with_name(path.name + endings.get(chosen, next(iter(formats))))
    if path.exists():
        question = f"{path.name} already exists. Replace it?"
        if ask(parent, question, "", Button.Yes | Button.No, Button.No) != Button.Yes:
            return None
    return path
