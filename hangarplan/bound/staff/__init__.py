"""The bound on staff: a dynamic program over the shifts, inside a branch and bound."""
