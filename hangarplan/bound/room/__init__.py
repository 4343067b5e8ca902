"""What a shortage of room must cost, with staff enough for all."""
