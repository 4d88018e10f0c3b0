"""What tests and benchmarks both use: a real server, and an example of each model."""
