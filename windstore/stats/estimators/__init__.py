"""Estimators of the distributions' parameters."""
