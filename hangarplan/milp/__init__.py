"""The one door to the MILP solvers, and the constraints that the paper's models and the bounds share."""
