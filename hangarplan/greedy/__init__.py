"""A plan built in one pass, and the two parts that build it: a place on the floor, and crews."""

from hangarplan.greedy.layout import Layout
from hangarplan.greedy.roster import Roster, end_of
from hangarplan.greedy.start import Offer, best_offer, starting_solution

__all__ = ["Layout", "Offer", "Roster", "best_offer", "end_of", "starting_solution"]
