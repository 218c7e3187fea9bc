"""Thresholds and design wind speeds."""
