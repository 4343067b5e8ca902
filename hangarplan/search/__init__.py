"""The search: simulated annealing over ruin and recreate, with a compiled core.

`floor` decides when and where an aircraft stands, and `work` who does its tasks and when. Neither imports
the other. `kernels` joins the two through their interfaces, and `engine` runs them.
"""
