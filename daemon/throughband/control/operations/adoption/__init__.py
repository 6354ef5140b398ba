"""A corridor file from what the controllers already run. Nothing is written to them, or stored."""
