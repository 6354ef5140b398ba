"""Controllers as the daemon sees them, and the checks on them."""
