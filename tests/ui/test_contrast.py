"""Text that we paint or colour can be read in every palette: 4.5 to 1, as WCAG 2 measures it."""

from functools import partial

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QImage, QRegion
from PySide6.QtWidgets import QApplication, QWidget

from nsm_gui.ui.calibrate.factor_model import NAME, NEW_LABORATORY, PRINTED, VALUE
from nsm_gui.ui.design.check_bars import CheckBars
from nsm_gui.ui.design.check_looks import Look
from nsm_gui.ui.design.verdict_banner import VerdictBanner
from nsm_gui.ui.table.row_list import Entry, LineButton, RowList
from nsm_gui.ui.widgets import theme
from nsm_gui.ui.widgets.basic import Choices, Notice, column, plain_label
from nsm_gui.ui.widgets.fold import Fold
from nsm_gui.ui.widgets.marked_tabs import MarkedTabs
from tests.ui import windows_palettes as windows

READABLE = 4.5
UNDER_A_FOCUS_FRAME = 3
"""For Windows' own palettes. White on its accent is just 4.5, and Qt lightens the focused cell."""
SCALE = 3
"""So that the strokes of a letter cover whole pixels."""


def from_the_system(palette):
    """As on a desktop that does not say whether it is light or dark."""
    theme.apply_theme("system")
    QApplication.setPalette(palette)


def in_a_contrast_theme():
    """What the app sets lies over what the system gives."""
    theme.apply_theme("system")
    QApplication.setPalette(QApplication.palette().resolve(windows.contrast_theme()))


OURS = {name: partial(theme.apply_theme, name) for name in ("light", "dark")}
LOOKS = OURS | {
    "Windows 10 light": lambda: from_the_system(windows.light(*windows.WINDOWS_10)),
    "Windows 10 dark": lambda: from_the_system(windows.dark(*windows.WINDOWS_10)),
    "Windows 11 light": lambda: from_the_system(windows.light(*windows.WINDOWS_11)),
    "Windows 11 dark": lambda: from_the_system(windows.dark(*windows.WINDOWS_11)),
    "contrast theme": in_a_contrast_theme,
}


@pytest.fixture(autouse=True)
def usual_look(qapp):
    qapp.setStyle("Fusion")
    yield
    theme.apply_theme("system")


def contrast(widget, area=None):
    """Between the commonest colour of the area and the one that stands out most from it."""
    area, window = area or widget.rect(), widget.window()
    image = QImage(area.size() * SCALE, QImage.Format.Format_RGBX8888)
    image.setDevicePixelRatio(SCALE)
    window.render(image, QPoint(), QRegion(area.translated(widget.mapTo(window, QPoint()))))
    pixels, counts = np.unique(np.frombuffer(image.constBits(), np.uint32), return_counts=True)
    channels = pixels.view(np.uint8).reshape(-1, 4)[:, :3] / 255
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    light = linear @ (0.2126, 0.7152, 0.0722) + 0.05
    ground = light[counts.argmax()]
    return round(float(max(light.max() / ground, ground / light.min())), 1)


def words_of(view, index, left=3, right=3):
    """Without the cell's grid lines and focus frame."""
    return view.viewport(), view.visualRect(index).adjusted(left, 3, -right, -3)


def states_of(view, index):
    for is_selected in (False, True):
        for has_focus in (False, True):
            view.setCurrentIndex(index)
            if not is_selected:
                view.clearSelection()
            view.setFocus() if has_focus else view.clearFocus()
            assert view.hasFocus() == has_focus
            yield f"{'' if is_selected else 'not '}selected, {'with' if has_focus else 'no'} focus"


def unreadable(measure, looks=LOOKS):
    found = {}
    for look, apply in looks.items():
        apply()
        QApplication.processEvents()
        for what, ratio in measure():
            is_framed = look not in OURS and "with focus" in what
            if ratio < (UNDER_A_FOCUS_FRAME if is_framed else READABLE):
                found[f"{look}: {what}"] = ratio
    return found


def in_every_state(view, cells, **margins):
    for name, index in cells.items():
        view.scrollTo(index)
        for state in states_of(view, index):
            yield f"{name}, {state}", contrast(*words_of(view, index, **margins))


def shown(qtbot, widget):
    qtbot.addWidget(widget)
    widget.resize(700, widget.sizeHint().height())
    with qtbot.waitActive(widget):
        widget.show()
        widget.activateWindow()
    return widget


def test_the_measure_gives_wcags_ratio_for_a_known_grey(qtbot):
    label = shown(qtbot, plain_label("Grey"))
    label.setStyleSheet("color: #777777; background: white")
    assert contrast(label) == 4.5  # 4.48
    label.setStyleSheet("color: white; background: #f0f0f0")
    assert contrast(label) == 1.1


def test_the_cells_of_the_first_tab(user, window):
    factors, grid, models = window.pages.factors.view, user.grid, window.pages.models.list
    columns = {"name": NAME, "value": VALUE, "short": NEW_LABORATORY, "printed": PRINTED}
    lines = {
        f"factor {line}'s {name}": factors.model().index(line, place)
        for line in (0, 1)
        for name, place in columns.items()
    }
    cells = {"a specimen": user.index(0, "Lb"), "a derived value": user.index(0, "bf")}

    def measure():
        yield from in_every_state(factors, lines)
        yield from in_every_state(grid, cells)
        yield from in_every_state(models, {"a model": models.model().index(0, 0)}, left=30)
        for name, header in (
            ("factors", factors.horizontalHeader()),
            ("grid", grid.horizontalHeader()),
        ):
            for section in range(header.count()):
                left, width = header.sectionViewportPosition(section), header.sectionSize(section)
                area = QRect(left + 2, 2, width - 4, header.height() - 4)
                if width and header.viewport().rect().contains(area):
                    yield f"heading {section} of the {name}", contrast(header.viewport(), area)

    assert unreadable(measure) == {}


def test_a_line_with_a_button(qtbot):
    view, button = RowList("Problems"), LineButton("Leave out", print)
    view.show_entries([Entry("key", "Three tests repeat", np.arange(3), str, button=button)])
    line = shown(qtbot, view).model().index(0)

    def measure():
        yield from in_every_state(view, {"words": line}, left=30, right=300)
        yield "button", contrast(view.viewport(), view.button_area(0).adjusted(4, 3, -4, -3))

    assert unreadable(measure) == {}


def test_the_bars_of_the_checks(qtbot):
    bars = shown(qtbot, CheckBars())
    table, cells = bars.table, {}
    looks = {
        "bending": Look("305 / 334 kNm", "✓ 0.92", "green", 0.92),
        "shear": Look("305 / 234 kN", "✗ 1.31", "red", 1.31),
        "anchorage": Look("Waived", "! (1.10)", "orange", 1.1, True),
        "detailing": Look("No verdict", "? none"),
    }
    for check, look in looks.items():
        bars.cell("eurocode", check).setData(Qt.ItemDataRole.UserRole, look)
        cells[look.tone] = table.indexFromItem(bars.cell("eurocode", check))
    width = table.columnWidth(1)

    def measure():
        yield from in_every_state(table, cells, left=width - 50, right=6)
        for what, ratio in in_every_state(table, cells, left=8, right=width - 60):
            yield f"words on {what}", ratio
        yield from in_every_state(table, {"name": table.model().index(0, 0)}, left=6, right=6)

    assert unreadable(measure) == {}


def test_the_verdicts_of_the_design_tab(designer):
    parts = {name: head.outcome for name, head in designer.beam.checks.heads.items()}
    parts |= {"sign": designer.beam.verdict.sign, "verdict": designer.beam.verdict.words}
    assert unreadable(lambda: ((name, contrast(part)) for name, part in parts.items())) == {}


def test_the_small_widgets(qtbot):
    parts = {tone: Notice(tone) for tone in ("red", "orange", "blue")}
    parts |= {"fold": Fold("Compression steel"), "drop-down": Choices({"": "Fitted"})}
    parts |= {"banner": VerdictBanner(QWidget()), "muted": plain_label("A hint", muted=True)}
    for tone in ("red", "orange", "blue"):
        parts[tone].say("A message")
    _holder = shown(qtbot, column(*parts.values()))

    def measure(names):
        return ((n, contrast(parts[n], parts[n].rect().adjusted(18, 2, -30, -2))) for n in names)

    assert unreadable(partial(measure, parts), OURS) == {}
    assert unreadable(partial(measure, parts.keys() - {"muted"})) == {}  # Windows' own is paler


def test_the_current_tab_stands_out(qtbot):
    tabs = MarkedTabs(documentMode=True)
    for name in ("Calibrate", "Assess"):
        tabs.addTab(name)
    shown(qtbot, tabs).setCurrentIndex(1)
    for apply in OURS.values():
        apply()
        QApplication.processEvents()
        tops = (QRect(tabs.tabRect(tab).x() + 3, 0, 3, 12) for tab in (0, 1))
        other, current = (contrast(tabs, top) for top in tops)
        assert other < 3 <= current  # WCAG's least for a mark
