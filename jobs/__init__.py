"""The scheduled work. A job loads, calls the mathematics and saves; it holds no formula."""
