"""An uploaded picture → a small, plain PNG that is safe to store and to print."""

import io
from typing import TYPE_CHECKING

from rdcore._errors import InputError

if TYPE_CHECKING:
    from PIL.Image import Image as Picture

MAX_LOGO_BYTES = 5_000_000
_MAX_PIXELS = 25_000_000
_LARGEST = (600, 200)


def _eight_bit(picture: "Picture") -> "Picture":
    """The picture with 16-bit greys scaled down. Converting would clip all but the darkest to white."""
    if not picture.mode.startswith("I"):
        return picture
    scaled = picture.convert("I").point(lambda grey: grey / 257).convert("L")
    if isinstance(clear := picture.info.get("transparency"), int):
        scaled.info["transparency"] = clear // 257
    return scaled


def prepare_logo(data: bytes) -> bytes:
    """Shrinks it, puts it on white and drops its metadata. Preparing twice changes nothing."""
    from PIL import Image, ImageOps

    too_large = InputError(
        f"The logo is too large. Save it under {MAX_LOGO_BYTES // 10**6} MB and "
        f"{_MAX_PIXELS // 10**6} megapixels; {_LARGEST[0]} pixels wide is plenty."
    )
    if len(data) > MAX_LOGO_BYTES:
        raise too_large
    try:
        with Image.open(io.BytesIO(data), formats=["PNG", "JPEG", "GIF", "WEBP"]) as opened:
            if opened.width * opened.height > _MAX_PIXELS:
                raise too_large
            picture = _eight_bit(ImageOps.exif_transpose(opened)).convert("RGBA")
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise too_large from None
    except Exception:  # a damaged picture can fail anywhere in a decoder
        raise InputError("The logo cannot be read as a picture. Save it as a PNG or JPEG file.") from None
    picture.thumbnail(_LARGEST)
    flat = Image.new("RGB", picture.size, "white")
    flat.paste(picture, mask=picture)
    flat.save(out := io.BytesIO(), "PNG")
    return out.getvalue()
