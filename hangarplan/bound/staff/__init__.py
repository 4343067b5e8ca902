"""A lower bound on what the shortage of staff must cost, if there were room for all."""
