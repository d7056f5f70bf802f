"""Light and dark. Colours are read from the palette when painting, so a switch is instant."""

from functools import cache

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
    Role.Highlight: ("#17639a", "#266ba0"),
    Role.Accent: ("#1c6ea8", "#56b4e9"),
    Role.HighlightedText: ("#ffffff", "#ffffff"),
    Role.PlaceholderText: ("#636b75", "#a2aab5"),
    Role.Link: ("#0b63a5", "#7cc4f0"),
}
_TEXT_ROLES = (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText)
_SCHEMES = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}

_in_force = "system"


def apply_theme(theme: str) -> None:
    global _in_force
    _in_force = theme if theme in THEMES else "system"
    _watch_the_system()
    QApplication.styleHints().setColorScheme(_SCHEMES.get(theme, Qt.ColorScheme.Unknown))
    _set_palette()


def theme_in_force() -> str:
    return _in_force


@cache
def _watch_the_system() -> None:
    hints = QApplication.styleHints()
    hints.colorSchemeChanged.connect(_set_palette)
    hints.accessibility().contrastPreferenceChanged.connect(_set_palette)


def _system_scheme() -> Qt.ColorScheme:
    """Unknown where the system's own colours must stay, as in a contrast theme."""
    hints = QApplication.styleHints()
    if hints.accessibility().contrastPreference() == Qt.ContrastPreference.HighContrast:
        return Qt.ColorScheme.Unknown
    return hints.colorScheme()


def _set_palette() -> None:
    """The system says only whether it is light or dark.

    Windows' own palettes hide a selection that lacks the focus, and stripe a dark table in the
    user's accent colour, which may be the red of a failure.
    """
    scheme = _SCHEMES.get(_in_force) or _system_scheme()
    if scheme == Qt.ColorScheme.Unknown:
        palette = QPalette()
        # Qt's stripes stay pale under the white text of a contrast theme. These suit any ground.
        palette.setColor(Role.AlternateBase, QColor(128, 128, 128, 20))
    else:
        palette = _palette(scheme == Qt.ColorScheme.Dark)
    QApplication.setPalette(palette)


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


def ink_colour(tone: Tone) -> QColor:
    """For words. On a light tint, a tone that serves for a line is too pale to read."""
    return tone_colour(tone).lighter(115) if is_dark() else tone_colour(tone).darker(135)


def muted_colour(opacity: float = 1.0) -> QColor:
    return tone_colour("grey", opacity)


def with_visible_ticks(palette: QPalette) -> QPalette:
    """Qt outlines a tick box in a shade of the window's colour, which vanishes in the dark."""
    visible = QPalette(palette)
    visible.setColor(Role.Window, QColor("#c8ccd2"))
    return visible
