"""A lower bound on what the shortage of room must cost, if there were staff enough for all."""
