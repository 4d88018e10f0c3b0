"""Sweeps, thresholds, uncertainty and batches, each written once against the registry."""
