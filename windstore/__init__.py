"""Keeps a network of wind stations analysed."""

__version__ = "0.1.0"
