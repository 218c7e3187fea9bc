"""The sections after the first page, one subject to a module."""
