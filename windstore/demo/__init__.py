"""Real stations, bundled for the demo."""
