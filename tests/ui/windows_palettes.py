"""The palettes that Qt 6 makes on Windows, by the rules of its qwindowstheme.cpp.

The system colours and the shades of the default accents are recalled, not measured on Windows.
"""

from PySide6.QtGui import QColor, QPalette

Role, Group = QPalette.ColorRole, QPalette.ColorGroup

# The accent, its three darker shades and its two lightest.
WINDOWS_10 = ("#0078d7", "#005a9e", "#004275", "#002642", "#76b9ed", "#a6d8ff")
WINDOWS_11 = ("#0078d4", "#0067c0", "#003e92", "#001a68", "#4cc2ff", "#99ebff")


def _palette(text, button, window, base, **others):
    text, button, window, base = map(QColor, (text, button, window, base))
    palette = QPalette(button, window)
    colours = {"WindowText": text, "Text": text, "ButtonText": text, "Base": base}
    faint = QColor(*text.getRgb()[:3], 128)
    for role, colour in (colours | {"PlaceholderText": faint} | others).items():
        palette.setColor(Role[role], QColor(colour))
    if window != base:
        palette.setColor(Group.Inactive, Role.Highlight, window)
        palette.setColor(Group.Inactive, Role.HighlightedText, text)
        palette.setColor(Group.Inactive, Role.Accent, window)
    mixed = QColor(*((a + b) // 2 for a, b in zip(text.getRgb(), button.getRgb(), strict=True)))
    for role in (Role.WindowText, Role.Text, Role.ButtonText, Role.Accent):
        palette.setColor(Group.Disabled, role, mixed)
    palette.setColor(Group.Disabled, Role.Base, window)
    return palette


def light(accent, dark_1, dark_2, *_):
    return _palette(
        *("black", "#f0f0f0", "#f0f0f0", "white"),
        AlternateBase="#e9e7e3",
        Highlight=accent,
        HighlightedText="white",
        Accent=dark_1,
        Link=dark_2,
    )


def dark(accent, _dark_1, _dark_2, dark_3, light_2, light_3):
    return _palette(
        *("white", "#3c3c3c", "#1e1e1e", "#2d2d2d"),
        AlternateBase=dark_3,
        Highlight=accent,
        HighlightedText="white",
        Accent=light_2,
        Link=light_3,
    )


def contrast_theme():
    """Aquatic. Qt fills it in as a light palette, and so leaves the stripes of a table light."""
    return _palette(
        *("white", "#202020", "#202020", "#202020"),
        AlternateBase="#e9e7e3",
        Highlight="#8ee3f0",
        HighlightedText="#263b50",
        Accent="#76bdc8",
        Link="#75e9fc",
    )
