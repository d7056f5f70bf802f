"""Distributions, quadrature and sampling."""
