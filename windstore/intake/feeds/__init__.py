"""Where new measurements come from."""
