"""From tests to partial safety factors."""
