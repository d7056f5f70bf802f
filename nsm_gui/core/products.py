"""FRP products, as their data sheets describe them."""

from dataclasses import dataclass

FORMS = {
    "strip": "NSM strip",
    "round": "NSM round bar",
    "laminate": "Bonded laminate",
    "sheet": "Bonded sheet",
}
FIBRES = ("carbon", "glass", "aramid")
"""Those that have an environmental factor."""


@dataclass(frozen=True)
class Product:
    """In the units of a design case: mm, with ``Ef`` in GPa and ``ffk`` in MPa."""

    name: str
    form: str
    fibre: str
    Ef: float
    ffk: float
    thickness: float | None = None
    """Of a strip, a laminate or one ply of a sheet. A round bar has none."""
    width: float | None = None
    """Or the diameter. A sheet without one is cut to any width."""
    eps_fu: float | None = None

    @property
    def is_nsm(self) -> bool:
        return self.form in ("strip", "round")

    @property
    def rupture_strain(self) -> float:
        return min(self.eps_fu or 1, self.ffk / self.Ef / 1000)


EXAMPLE_PRODUCTS = (
    Product("Example carbon strip 1.4 x 10", "strip", "carbon", 165, 2800, 1.4, 10),
    Product("Example carbon strip 2 x 16", "strip", "carbon", 165, 2800, 2, 16),
    Product("Example carbon strip 2.5 x 15", "strip", "carbon", 165, 2800, 2.5, 15),
    Product("Example carbon bar 8", "round", "carbon", 150, 2200, None, 8),
    Product("Example glass bar 10", "round", "glass", 45, 800, None, 10),
    Product("Example carbon laminate 1.2 x 50", "laminate", "carbon", 165, 2800, 1.2, 50),
    Product("Example carbon laminate 1.2 x 100", "laminate", "carbon", 165, 2800, 1.2, 100),
    Product("Example carbon sheet 0.167", "sheet", "carbon", 230, 3500, 0.167),
)
"""Generic values of our own. They are no maker's."""
