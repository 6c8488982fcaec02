"""A document as one HTML page that holds its style and pictures, and has no script."""

import base64
import warnings
from datetime import date
from importlib.metadata import version
from typing import Any

import jinja2
import matplotlib
from matplotlib.figure import Figure

from cosim.plots.style import figure_bytes
from cosim.report.document import Document

# Text stays text, so the browser sets it in the page's font and has the letters of every script.
_SVG_SETTINGS: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "cosim",
    "svg.image_inline": True,
    "savefig.bbox": None,
}
_SVG_FONT = b'<style>text{font-family:"Helvetica Neue",Helvetica,Arial,sans-serif!important}</style></svg>'


def _data_url(figure: Figure) -> str:
    with matplotlib.rc_context(_SVG_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not support")
        svg = figure_bytes(figure, "svg").replace(b"</svg>", _SVG_FONT)
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"


def page(document: Document) -> bytes:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"data_url": _data_url, "kind": lambda part: type(part).__name__}
    html = environment.get_template("page.html").render(
        document=document, version=version("solar-cosim"), today=date.today().isoformat()
    )
    # A file name in a foreign encoding holds surrogates, which UTF-8 cannot.
    return html.encode(errors="replace")
