"""From samples to flagged hours, and the feeds that bring them."""
