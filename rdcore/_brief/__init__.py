"""Report → PDF bytes, and its figures → pictures."""

from rdcore._brief.document import render
from rdcore._brief.images import figure_png, figure_svg, page_pictures
from rdcore._brief.style import can_print

__all__ = ["can_print", "figure_png", "figure_svg", "page_pictures", "render"]
