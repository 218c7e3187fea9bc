"""Distributions of wind speed."""
