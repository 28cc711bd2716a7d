"""Side-by-side timings. Each module yields rows of docs/performance.md."""
