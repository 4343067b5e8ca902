"""The fast engine: simulated annealing over ruin and recreate, with a compiled core."""

from hangarplan.search.engine import Round, Search

__all__ = ["Round", "Search"]
