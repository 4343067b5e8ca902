"""The compact MILP: step variables for work, head counts by class, and untimed pair variables."""
