"""The dialog for the material distributions and the concrete's partial factor."""

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QGroupBox,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from nsm_gui.core.errors import AnalysisError, InputError
from nsm_gui.core.materials import Materials
from nsm_gui.core.notation import Text, as_text, text
from nsm_gui.core.numbers import parse_number
from nsm_gui.core.probability.distributions import FAMILIES, Distribution, Weibull
from nsm_gui.ui.calibrate.model_selector import FAMILY_NAMES
from nsm_gui.ui.widgets.basic import Choices, Notice, plain_label, rich_label


def _number(box: QLineEdit, place: str) -> float:
    try:
        return parse_number(box.text())
    except InputError as error:
        raise InputError(f"{place}: {error}.") from None


class _Group(QGroupBox):
    """A family and two numbers, side by side under their labels."""

    def __init__(self, title: str) -> None:
        super().__init__(title)
        self.family = Choices(FAMILY_NAMES)
        self.boxes = (QLineEdit(), QLineEdit())
        self.summary = plain_label(muted=True)
        self._labels = (rich_label(as_text("")), rich_label(as_text("")))
        grid = QGridLayout(self)
        labels = (rich_label(text("Distribution"), self.family), *self._labels)
        for column, (label, field) in enumerate(
            zip(labels, (self.family, *self.boxes), strict=True)
        ):
            grid.addWidget(label, 0, column)
            grid.addWidget(field, 1, column)
            grid.setColumnStretch(column, 1)
        grid.addWidget(self.summary, 2, 0, 1, 3)

    def show_numbers(self, *numbers: tuple[Text, float]) -> None:
        for label, box, (name, value) in zip(self._labels, self.boxes, numbers, strict=True):
            label.setText(name.html())
            box.setAccessibleName(f"{self.title()}, {name}")
            box.setText(f"{value:.8g}")


class _FrpGroup(_Group):
    def __init__(self, title: str, unit: str, size: float) -> None:
        super().__init__(title)
        self._unit, self._size = unit, size
        self._shown: Distribution = Materials().ffu
        self.family.chosen.connect(self._change_family)
        for box in self.boxes:
            box.textEdited.connect(self._summarise)

    def show_distribution(self, shown: Distribution) -> None:
        self._shown = shown
        self.family.show_value(shown.family)
        if isinstance(shown, Weibull):
            scale = (text("Scale [{}]", self._unit), shown.scale / self._size)
            self.show_numbers((text("Shape"), shown.shape), scale)
        else:
            mean = (text("Mean [{}]", self._unit), shown.mean / self._size)
            self.show_numbers(mean, (text("CoV [%]"), 100 * shown.cov))
        self._summarise()

    def distribution(self) -> Distribution:
        if not any(box.isModified() for box in self.boxes):
            return self._shown
        first, second = (_number(box, box.accessibleName()) for box in self.boxes)
        try:
            if isinstance(self._shown, Weibull):
                return Weibull(first, second * self._size)
            mean = first * self._size
            return type(self._shown).from_moments(mean, mean * second / 100)
        except (InputError, ArithmeticError) as error:
            raise InputError(f"{self.title()}: {error}.") from None

    def _change_family(self, family: str) -> None:
        """The new family starts with the mean and deviation of the old."""
        try:
            old = self.distribution()
            new = old if old.family == family else FAMILIES[family].from_moments(old.mean, old.sd)
        except (InputError, AnalysisError, OverflowError):
            new = FAMILIES[family].from_moments(self._shown.mean, self._shown.sd)
        self.show_distribution(new)

    def _summarise(self) -> None:
        try:
            shown = self.distribution()
            mean, low = shown.mean / self._size, shown.quantile(0.05) / self._size
            self.summary.setText(
                f"Mean {mean:.5g} {self._unit}, CoV {100 * shown.cov:.1f} %, "
                f"5 % quantile {low:.5g} {self._unit}"
            )
        except (InputError, ArithmeticError):
            self.summary.setText("Enter two numbers above zero.")


class MaterialsDialog(QDialog):
    def __init__(self, materials: Materials, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Materials")
        self.materials = materials
        self.strength = _FrpGroup("FRP strength", "MPa", 1)
        self.modulus = _FrpGroup("FRP modulus", "GPa", 1000)
        self.concrete = _Group("Concrete strength")
        self.concrete.summary.setText(
            "The mean of each class is its characteristic strength + 8 MPa."
        )
        self.notice = Notice()
        Button = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(Button.Ok | Button.Cancel | Button.RestoreDefaults)
        self.buttons.button(Button.RestoreDefaults).setText("&Published values")
        self.buttons.button(Button.RestoreDefaults).clicked.connect(self._show_published)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (self.strength, self.modulus, self.concrete, self.notice, self.buttons):
            layout.addWidget(widget)
        self._show(materials)

    def accept(self) -> None:
        cov, gamma_c = self.concrete.boxes
        try:
            self.materials = Materials(
                ffu=self.strength.distribution(),
                Ef=self.modulus.distribution(),
                fc_family=self.concrete.family.value,
                fc_cov=_number(cov, "Concrete strength, CoV") / 100,
                gamma_c=_number(gamma_c, "Partial factor of concrete"),
            )
        except InputError as error:
            self.notice.say(str(error))
            self.adjustSize()
        else:
            super().accept()

    def _show_published(self) -> None:
        self._show(Materials())

    def _show(self, materials: Materials) -> None:
        self.strength.show_distribution(materials.ffu)
        self.modulus.show_distribution(materials.Ef)
        self.concrete.family.show_value(materials.fc_family)
        self.concrete.show_numbers(
            (text("CoV [%]"), 100 * materials.fc_cov),
            (text("Partial factor $gamma_c$"), materials.gamma_c),
        )
        self.notice.say("")
