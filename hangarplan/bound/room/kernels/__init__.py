"""The compiled branch and bound on stays, and the test of whether some aircraft fit together."""
