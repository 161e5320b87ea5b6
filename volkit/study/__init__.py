"""The book's settings, the sample that they select, and each paper's design on that sample."""
