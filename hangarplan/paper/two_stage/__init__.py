"""The paper's Algorithm 1: stays and places first, then the roster, until the two agree."""

from hangarplan.paper.two_stage.loop import solve_two_stage

__all__ = ["solve_two_stage"]
