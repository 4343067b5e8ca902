"""The compiled branch and bound on stays, and the packing test that finds its conflicts."""
