"""What goes on the report and not into any calculation."""

from collections.abc import Mapping
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, Strict

from projects.model.base import Flag, Model, Name, Text

PICTURE_BYTES, PHOTOGRAPHS, CAPTION_LENGTH = 2**20, 30, 500
Paper = Literal["A4", "Letter"]


def _check_picture(text: str) -> str:
    """Look at the length and the signature only: a project is checked anew after every edit."""
    if len(text) > 4 * (PICTURE_BYTES // 3 + 1):
        raise ValueError(f"a picture can have at most {PICTURE_BYTES // 2**20} MB")
    if not text.startswith(("/9j/", "iVBORw0KGgo")):
        raise ValueError("must be a JPEG or PNG file in base64")
    return text


Picture = Annotated[str, Strict(), AfterValidator(_check_picture)]


class Photograph(Model):
    """A picture from the investigation."""

    image: Picture
    caption: Annotated[str, Strict(), Field(max_length=CAPTION_LENGTH)] = ""


class Particulars(Model):
    """The words and pictures on the report that only the engineer can give, and the engineer's choice of its form.

    `chapters` says of each chapter that can be left out whether it is printed; one that is not named takes its default.
    """

    client: Text = ""
    site: Text = ""
    firm: Text = ""
    author: Text = ""
    checker: Text = ""
    revision: Text = ""
    scope: Text = ""
    investigation: Text = ""
    conclusions: Text = ""
    logo: Picture | None = None
    photographs: tuple[Photograph, ...] = Field((), max_length=PHOTOGRAPHS)
    paper: Paper = "A4"
    chapters: Mapping[Name, Flag] = Field({}, max_length=100)
