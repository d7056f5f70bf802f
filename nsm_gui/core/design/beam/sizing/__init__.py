"""The parts of the search for FRP, which the advice on a check shares."""
