"""Losses and statistical tests, on plain arrays and frames."""
