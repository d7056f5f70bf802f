"""Fills in a beam's FRP from the project's list of products."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from nsm_gui.core.design.beam.editing import Use, has_data_of
from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.members.whole_beam.inputs import NSM
from nsm_gui.core.products import EXAMPLE_LABEL, Product
from nsm_gui.ui.widgets.basic import Choices, plain_label, push_button


class ProductChooser(QWidget):
    chosen = Signal(object, object)
    """The use and the product."""

    def __init__(self, use: Use) -> None:
        super().__init__()
        self._use = use
        self._products: dict[str, Product] = {}
        self._in_use = ""
        self.box = Choices(tip="Fills in the FRP’s size and material")
        self.box.setAccessibleName("Product")
        self.edit = push_button("Products…", "Edit or import the project’s list of products")
        self.remark = plain_label(muted=True, wrap=True)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 2, 0, 4)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 1)
        grid.addWidget(self.box, 0, 0, 1, 2)
        grid.addWidget(self.remark, 1, 0)
        grid.addWidget(self.edit, 1, 1)
        self.box.chosen.connect(self._choose)

    def show_case(self, case: DesignCase, products: Sequence[Product]) -> None:
        is_nsm = self._use.scheme_in(case) == NSM
        suited = sorted(filter(self._use.takes, products), key=lambda one: one.is_nsm != is_nsm)
        self._products = {one.name: one for one in suited}
        name = str(case.values.get(self._use.name_key, ""))
        listed = self._products.get(name)
        self._in_use = name if listed and has_data_of(case, listed, self._use) else ""
        own = (
            {}
            if self._in_use
            else {"": f"{name} (this case’s own)" if name else "Choose a product…"}
        )
        self.box.set_options({**own, **{name: name for name in self._products}})
        self.box.show_value(self._in_use)
        self.remark.setText(self._remark(name, listed))

    def _remark(self, name: str, listed: Product | None) -> str:
        if listed and self._in_use:
            return EXAMPLE_LABEL if listed.is_example else "From the project’s list"
        if listed:
            return "The list has other data for it. Choose it again to take them."
        return "Not in the project’s list" if name else "Or type its data below"

    def _choose(self, name: str) -> None:
        # The same one again would put its plies and grooves back to their first values.
        if name in self._products and name != self._in_use:
            self.chosen.emit(self._use, self._products[name])
