"""The floor model: when and where each aircraft stands, by rules 1 to 8. These names are its interface.

It knows nothing of tasks or people. It is only told from when to when an aircraft has to be inside.
"""

from hangarplan.search.floor.model import FloorModel
from hangarplan.search.floor.space import set_depths
from hangarplan.search.floor.times import earliest_out, find_stay, remove_stay, restore_stay, stay_changes

__all__ = ["FloorModel"]
__all__ += ["earliest_out", "find_stay", "remove_stay", "restore_stay", "set_depths", "stay_changes"]
