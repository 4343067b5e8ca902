"""Mixed-integer models of the problem, and the solvers and processes that run them."""
