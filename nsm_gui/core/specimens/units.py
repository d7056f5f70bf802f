"""Units, and their sizes in N, mm and MPa."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Unit:
    name: str
    """As written in a file header."""
    dimension: str
    size: float

    @property
    def label(self) -> str:
        """As shown to the user."""
        return self.name.replace("2", "²")


MM = Unit("mm", "length", 1.0)
MM2 = Unit("mm2", "area", 1.0)
MPA = Unit("MPa", "stress", 1.0)
GPA = Unit("GPa", "stress", 1e3)
KN = Unit("kN", "force", 1e3)
