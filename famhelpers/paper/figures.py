"""A figure as a file's content."""

import warnings
from io import BytesIO
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure

from famhelpers.fonts import add_fallback_fonts

# No dates or random names, so that the same figure is the same file.
_SETTINGS: Any = {"svg.hashsalt": "famhelpers"}
_UNDATED: dict[str, Any] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": None}


def figure_bytes(figure: Figure, kind: str) -> bytes:
    """The figure as "svg", "pdf" or "png"."""
    image, fonts = BytesIO(), add_fallback_fonts(figure)
    # Journals refuse a PDF's default Type 3 fonts, but some scripts' fonts can be embedded in no other way.
    embedding: Any = {"pdf.fonttype": 42 if all(font.is_truetype for font in fonts) else 3}
    hinting: Any = {} if kind == "png" else {"text.hinting": "none"}  # it is slow, and only fits letters to pixels
    with warnings.catch_warnings(), rc_context(_SETTINGS | embedding | hinting):
        warnings.filterwarnings("ignore", "Glyph .* missing from font")  # add_fallback_fonts has said so once
        # Left to itself, savefig would draw the whole figure once more, only to lay it out.
        if engine := figure.get_layout_engine():
            engine.execute(figure)
            figure.set_layout_engine(None)
        try:
            figure.savefig(image, format=kind, dpi=130, facecolor="white", metadata=_UNDATED[kind])
        finally:
            figure.set_layout_engine(engine)
    return image.getvalue()
