"""Publications that several models cite."""

from nsm_gui.core.models.description import Source

PULLOUT_TESTS = "nsm-pullout"
"""The id of the bundled database that the printed NSM factors come from."""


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
    return Source("D’Antino and Pisani (2017)", place)


def coelho(place: str) -> Source:
    return Source(
        "Coelho, Neves and Sena-Cruz",
        f"“Designing NSM FRP systems in concrete using partial safety factors”, {place}",
    )
