"""A company's logo, for the head of reports."""

import io
from pathlib import Path

from nsm_gui.core.errors import InputError
from nsm_gui.files.disk import read_file

_MOST_PIXELS = 40_000_000
_KEPT_SIDE = 800


def read_logo(path: Path) -> bytes:
    return logo_png(read_file(path), path.name)


def logo_png(content: bytes, name: str) -> bytes:
    """As a small PNG, which every report format can hold."""
    from PIL import Image, ImageOps

    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as image:
            if image.width * image.height > _MOST_PIXELS:
                raise InputError(f"{name} is past the limit of 40 million pixels.")
            image.load()
            if (
                image.format == "PNG"
                and image.mode == "RGBA"
                and max(image.size) <= _KEPT_SIDE
                and not image.info
            ):
                return content
            small = ImageOps.exif_transpose(image).convert("RGBA")
    except (OSError, SyntaxError, Image.DecompressionBombError):
        raise InputError(f"{name} is not a PNG or JPEG picture.") from None
    small.thumbnail((_KEPT_SIDE, _KEPT_SIDE))
    small.info.clear()
    output = io.BytesIO()
    small.save(output, "PNG")
    return output.getvalue()
