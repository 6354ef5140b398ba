"""Adapters between Throughband and signal controllers. Start at `contract`."""
