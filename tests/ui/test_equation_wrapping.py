import pytest
from PySide6.QtGui import QTextCharFormat, QTextCursor

from nsm_gui.core.equations.layout import parse_equation
from nsm_gui.core.notation import text
from nsm_gui.core.provisions.catalogue import built_in_limit_states
from nsm_gui.reports.document import Equation, Paragraph
from nsm_gui.ui.widgets.basic import Reader

JOINTS = ("+", "−", "·", "/", "<", ">", "≤", "≥", "if", "else", "and", "or")


@pytest.fixture
def lines(qtbot):
    """Of each paragraph, as a pane of that width breaks it."""
    reader = Reader("Equations")
    qtbot.addWidget(reader)

    def broken(blocks, width):
        reader.show_blocks(blocks)
        document = reader.document().clone(reader)
        document.setTextWidth(width)
        document.size()
        for block in map(document.findBlockByNumber, range(document.blockCount())):
            laid = [block.layout().lineAt(n) for n in range(block.layout().lineCount())]
            for line in laid[1:]:
                cursor = QTextCursor(block)
                cursor.setPosition(block.position() + line.textStart() + 1)
                script = cursor.charFormat().verticalAlignment()
                assert script != QTextCharFormat.VerticalAlignment.AlignSubScript
            words = block.text().replace("\u00a0", " ").replace("\u2060", "")
            starts = [
                line.textStart() - block.text()[: line.textStart()].count("\u2060") for line in laid
            ]
            yield (
                [words[a:b].strip() for a, b in zip(starts, [*starts[1:], None], strict=True)],
                laid,
            )

    return broken


@pytest.mark.exhaustive(unless={"width": [130]})
@pytest.mark.parametrize("width", [40, 130, 220])
def test_every_model_breaks_only_before_an_operator_or_after_a_comma(lines, width):
    states = built_in_limit_states().values()
    formulas = [
        f for state in states for f in (*state.resistance_formulas(), *state.design_formulas())
    ]
    breaks = 0
    for written, laid in lines(map(Equation, formulas), width):
        for earlier, later, line in zip(written, written[1:], laid[1:], strict=False):
            assert earlier.endswith(",") or later.split()[0] in JOINTS, written
            assert len(later.split()) > 1 or later not in JOINTS
            assert line.x() > laid[0].x()
            breaks += 1
    assert breaks > 20


def test_short_terms_and_powers_stay_whole(lines):
    source = "eps_fd = 0.56 * beta_w * sqrt(f_cm * f_ctm) / (E_f * t_f) + (a + b) ** -0.5"
    ((written, _),) = lines([Equation(parse_equation(source))], 10)
    assert written == ["εfd = (0.56 · βw", "· √(fcm · fctm))", "/ (Ef · tf)", "+ (a + b)−0.5"]


def test_in_a_sentence_a_symbol_keeps_its_value(lines):
    ((written, _),) = lines([Paragraph(text("Here $gamma_f$ = {} holds", 1.4))], 10)
    assert written == ["Here", "γf = 1.4", "holds"]
