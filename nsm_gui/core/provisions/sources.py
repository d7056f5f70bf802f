"""Publications that several provisions cite."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Source:
    authors: str
    title: str

    def __str__(self) -> str:
        return f"{self.authors}, {self.title}"


CNS = "Coelho, Neves and Sena-Cruz"
M16 = "Monti et al. (2016)"
B07 = "Barros et al. (2007)"
DP17 = "D’Antino and Pisani (2017)"

REVIEW = Source(
    "Coelho, Sena-Cruz and Neves (2015)",
    "“A review on the bond behavior of FRP NSM systems in concrete”",
)
UNCHECKED = "not checked against the standard’s text"


def monti(place: str) -> Source:
    return Source(
        "Monti, Bilotta, Napoli, Nigro, Petrone and Realfonzo (2016)",
        f"“Design by Testing and Statistical Determination of Capacity Models”, {place}",
    )


def barros(place: str) -> Source:
    return Source("Barros, Dias and Lima (2007)", place)


def dantino(place: str) -> Source:
    return Source(DP17, place)


def coelho(place: str) -> Source:
    return Source(
        CNS,
        f"“Designing NSM FRP systems in concrete using partial safety factors”, {place}",
    )
