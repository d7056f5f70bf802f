"""A whole beam or slab strip: its loads, section, reinforcement and FRP."""
