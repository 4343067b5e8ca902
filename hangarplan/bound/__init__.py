"""Lower bounds for the default method, from groups of requests that are close in time."""
