"""Refits a model, shows what that gains, and offers the result as a new model."""

from collections.abc import Iterator
from dataclasses import replace

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from nsm_gui.core.calibration.coefficient_units import working_units
from nsm_gui.core.calibration.refit import LOSSES, Refit, refit
from nsm_gui.core.equations.layout import Formula
from nsm_gui.core.project import Study
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.reports.assessment import refits
from nsm_gui.reports.document import Block, Equation, Heading, Paragraph
from nsm_gui.ui.jobs.follower import Follower, Plan
from nsm_gui.ui.jobs.runner import JobRunner
from nsm_gui.ui.widgets.basic import Choices, Reader


class RefitDialog(QDialog):
    def __init__(
        self,
        study: Study,
        state: LimitState,
        columns: dict[str, str],
        runner: JobRunner,
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Refit {state.name}")
        self._study, self._state = study, state
        self.name = QLineEdit(f"{state.name} refit"[:80], maxLength=80)
        self.loss = Choices(
            LOSSES,
            "Absolute and squared errors weight the large specimens; logarithms weight all alike",
        )
        self.group_by = Choices(
            {
                "": "All specimens together",
                **{key: f"Each group of {name}" for key, name in columns.items()},
            }
        )
        self.outcome = Reader("Outcome")
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.add = self.buttons.addButton(
            "&Add to the project", QDialogButtonBox.ButtonRole.AcceptRole
        )
        self.follower: Follower[list[Refit]] = Follower(self, runner, "refit", self._plan)

        form, layout = QFormLayout(), QVBoxLayout(self)
        for label, field in (
            ("&Name", self.name),
            ("&Minimise", self.loss),
            ("&Fit", self.group_by),
        ):
            form.addRow(label, field)
        layout.addLayout(form)
        layout.addWidget(self.outcome, 1)
        layout.addWidget(self.buttons)
        self.resize(700, 480)

        self.loss.chosen.connect(self.follower.refresh)
        self.group_by.chosen.connect(self.follower.refresh)
        self.follower.changed.connect(self._show)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def models(self) -> list[OwnModel]:
        name = self.name.text().strip() or self._state.name
        made = [result.model for result in self.follower.result or () if result.model]
        return [
            replace(m, name=f"{name}, {m.group.label}" if self.group_by.value and m.group else name)
            for m in made
        ]

    def _plan(self) -> Plan[list[Refit]]:
        study, choices = self._study, (self._state.id, self.loss.value, self.group_by.value)
        return choices, lambda control: refit(
            study.table, study.settings, *choices, should_stop=control.should_stop
        )

    def _show(self) -> None:
        follower, table = self.follower, self._study.table
        self.add.setEnabled(not follower.is_stale and bool(self.models()))
        if follower.is_stale or not follower.result:
            self.outcome.show_blocks(
                [
                    Paragraph(
                        "Fitting…"
                        if follower.is_stale
                        else str(follower.problem or "There are no specimens."),
                        "note",
                    )
                ]
            )
        else:
            found = refits(follower.result, table.field(table.kind.measured).unit)
            self.outcome.show_blocks([*found, *self._formulas()])

    def _formulas(self) -> Iterator[Block]:
        """Those in which a coefficient stands."""
        state = self._state

        def has_one(node: Formula, parts: list[bool]) -> bool:
            return any(parts) or (node.shape == "symbol" and node.value in state.coefficients)

        yield Heading(f"In the model, with {working_units(state, self._study.table)}", level=2)
        formulas = state.resistance_formulas(symbolic=True)
        yield from (Equation(formula) for formula in formulas if formula.fold(has_one))
