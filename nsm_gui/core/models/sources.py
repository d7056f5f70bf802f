"""Publications that several models cite."""

from nsm_gui.core.models.description import Source

PULLOUT_TESTS = "nsm-pullout"
"""The id of the bundled database that the printed NSM factors come from."""


def coelho(place: str) -> Source:
    return Source(
        "Coelho, Neves and Sena-Cruz",
        f"“Designing NSM FRP systems in concrete using partial safety factors”, {place}",
    )
