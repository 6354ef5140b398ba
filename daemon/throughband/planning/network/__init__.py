"""Timings for networks: groups of cycles, the methods, and each corridor's view of the result."""
