"""Speed against peers, and accuracy on long simulations. Run one as `python -m benchmarks.NAME`."""
