"""What a street did, from its controllers' event logs. No I/O, and no clock."""
