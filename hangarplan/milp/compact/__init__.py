"""The compact model: step variables for work, head counts by team, and untimed pair variables."""

from hangarplan.milp.compact.model import Compact
from hangarplan.milp.compact.scope import Scope

__all__ = ["Compact", "Scope"]
