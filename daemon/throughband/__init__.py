"""Throughband: green waves for traffic centres."""
