"""Synthetic instances, batches of runs, and the paper's tables."""
