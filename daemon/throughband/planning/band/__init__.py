"""The `band` method: the widest two-way band, exactly."""
