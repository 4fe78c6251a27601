"""One figure of a study."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from . import _core
from ._errors import InputError


@dataclass(frozen=True)
class Figure:
    """A figure as the report has it. It shows in a notebook."""

    name: str
    caption: str
    svg: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the figure as a PDF, an SVG or a PNG of 300 dpi, as the ending of `path` says."""
        file = Path(path)
        ending = file.suffix.lower()
        if ending not in (".pdf", ".svg", ".png"):
            raise InputError(f"{file} must end in .pdf, .svg or .png")
        if ending == ".svg":
            file.write_bytes(self.svg.encode())
        else:
            file.write_bytes(_core.convert(self.svg, to_pdf=ending == ".pdf"))

    def _repr_svg_(self) -> str:
        return self.svg
