"""The two drawings of a whole beam."""

from nsm_gui.figures.beam_elevation import elevation_plot
from nsm_gui.figures.beam_section import section_plot

__all__ = ["elevation_plot", "section_plot"]
