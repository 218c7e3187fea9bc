"""One module per provider or logger format."""
