"""Light and dark. Colours are read from the palette when painting, so a switch is instant."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from nsm_gui.figures.plot import DARK_TONES, LIGHT_TONES, Tone

Role = QPalette.ColorRole

THEMES = {"system": "Follow the &system", "light": "&Light", "dark": "&Dark"}

_COLOURS = {
    Role.Window: ("#f2f3f5", "#2b2e33"),
    Role.Base: ("#ffffff", "#1e2024"),
    Role.AlternateBase: ("#f6f7f9", "#25282d"),
    Role.Button: ("#f4f5f7", "#3b3f46"),
    Role.ToolTipBase: ("#ffffe8", "#3b3f46"),
    Role.Highlight: ("#1c6ea8", "#2f76ab"),
    Role.Accent: ("#1c6ea8", "#56b4e9"),
    Role.HighlightedText: ("#ffffff", "#ffffff"),
    Role.PlaceholderText: ("#6b737d", "#9aa2ad"),
    Role.Link: ("#0b63a5", "#7cc4f0"),
}
_TEXT_ROLES = (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText)


def apply_theme(theme: str) -> None:
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    QApplication.styleHints().setColorScheme(schemes.get(theme, Qt.ColorScheme.Unknown))
    # Not every desktop acts on the hint, so a chosen theme brings its own palette.
    QApplication.setPalette(_palette(theme == "dark") if theme in schemes else QPalette())


def _palette(dark: bool) -> QPalette:
    palette = QPalette(QColor(_COLOURS[Role.Button][dark]), QColor(_COLOURS[Role.Window][dark]))
    for role, colours in _COLOURS.items():
        palette.setColor(role, QColor(colours[dark]))
    for role in _TEXT_ROLES:
        palette.setColor(role, QColor("#e6e8eb" if dark else "#1b1e22"))
        palette.setColor(
            QPalette.ColorGroup.Disabled, role, QColor("#80868f" if dark else "#989ea6")
        )
    return palette


def is_dark() -> bool:
    return QApplication.palette().color(Role.Base).lightness() < 128


def tone_colour(tone: Tone, opacity: float = 1.0) -> QColor:
    colour = QColor((DARK_TONES if is_dark() else LIGHT_TONES)[tone])
    colour.setAlphaF(opacity)
    return colour


def muted_colour(opacity: float = 1.0) -> QColor:
    return tone_colour("grey", opacity)


def with_visible_ticks(palette: QPalette) -> QPalette:
    """Qt outlines a tick box in a shade of the window's colour, which vanishes in the dark."""
    visible = QPalette(palette)
    visible.setColor(Role.Window, QColor("#c8ccd2"))
    return visible
