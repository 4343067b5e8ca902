"""Skills that match nothing because of the way they are written."""

from collections import defaultdict
from collections.abc import Iterator

from hangarplan.model.advice import first_and_more, shown
from hangarplan.model.instance import Instance
from hangarplan.model.spelling import misspelt, runs

_MOST_COMPARISONS = 200_000


def skill_warnings(instance: Instance) -> Iterator[str]:
    """One for each skill that people hold and no task needs, where some task needs one like it."""
    needed = dict.fromkeys(s for request in instance.requests for task in request.tasks for s in task.skills)
    holders = defaultdict(list)
    for person in instance.technicians:
        for skill in person.skills:
            holders[skill].append(person)
    idle = [skill for skill in holders if skill not in needed]
    for skill in idle[: _MOST_COMPARISONS // max(1, len(needed))]:
        for like in _lookalikes(skill, needed):
            if people := [person.id for person in holders[skill] if like not in person.skills]:
                who = first_and_more(people)
                yield (
                    f"{who}: no task needs the skill {shown(skill)}, and it does not count as {shown(like)}. "
                    "Spell skills as the tasks do, with a comma between them."
                )
                break
    spellings: dict[str, str] = {}
    for skill in needed:
        if (other := spellings.setdefault(" ".join(runs(skill)) or skill, skill)) != skill:
            yield f"Tasks need {shown(other)} and {shown(skill)}, which count as two. Use one spelling."


def _lookalikes(skill: str, needed: dict[str, None]) -> Iterator[str]:
    """Another spelling first, and then those that are a part of it or have it as a part, as B1/B2 has B1."""
    if match := misspelt(skill, needed):
        yield match
    own = f" {' '.join(runs(skill))} "
    for other in needed:
        theirs = f" {' '.join(runs(other))} "
        if own.strip() and theirs.strip() and (theirs in own or own in theirs):
            yield other
