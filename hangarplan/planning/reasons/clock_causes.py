"""By the clock, one sentence for each thing that can hold a request's cards up."""

from collections.abc import Iterator

from hangarplan.model.work import Role
from hangarplan.planning.reasons.wording import hours, listed, when
from hangarplan.problem import Problem, Visit
from hangarplan.problem.clock import Card, ClockWork
from hangarplan.search.clock.holdups import Holdup

_LEAST_SHARE = 0.25
"""A holdup that is shorter than this share of the longest is not named."""
_MOST_NAMED = 3


def card_bars(problem: Problem, clock: ClockWork, visit: Visit) -> Iterator[str]:
    """The cards that no plan can get done."""
    workload = problem.workloads[visit.id]
    for card in (card for card in workload.cards if card.steps):
        for kind, number, needed, there in clock.shortfalls(workload, card):
            if kind == "zone":
                zone = workload.zones[number].name
                yield f"{card.id} takes a crew of {needed}, and the zone {zone} holds {there}."
            elif kind == "tool":
                yield f"{card.id} takes the tool {clock.tools[number].name}, and there is none."
            else:
                who = _who(problem, clock, visit, card, number)
                yield f"{card.id} takes {needed} of the {who}, and there {_are(there)}."


def waits(problem: Problem, clock: ClockWork, visit: Visit, holdups: list[Holdup]) -> str:
    """What the chain of cards up to the roll-out waits for. Empty if it never waits."""
    named = [each for each in holdups[:_MOST_NAMED] if each.steps >= _LEAST_SHARE * holdups[0].steps]
    if not named:
        return ""
    phrases = [f"{hours(problem, each.steps)} for {_awaited(problem, clock, visit, each)}" for each in named]
    return f"On the way to its roll-out, its cards wait {listed(phrases)}."


def _awaited(problem: Problem, clock: ClockWork, visit: Visit, holdup: Holdup) -> str:
    workload = problem.workloads[visit.id]
    card = workload.cards[holdup.card]
    match holdup.lack:
        case "parts":
            return f"the parts of {card.id} (there at {when(problem, card.release)})"
        case "cure":
            return f"{card.id} to cure"
        case "zone":
            return f"room in the zone {workload.zones[holdup.number].name} (most at {card.id})"
        case "tool":
            return f"the tool {clock.tools[holdup.number].name} (most at {card.id})"
    state = "to come on duty" if holdup.lack == "duty" else "to be free"
    return f"{_who(problem, clock, visit, card, holdup.number)} {state} (most at {card.id})"


def _who(problem: Problem, clock: ClockWork, visit: Visit, card: Card, pool: int) -> str:
    """The people of one of a card's pools, such as "technicians with B1 and a rating for A320"."""
    task = next(task for task in problem.requests[visit.id].tasks if task.id == card.id)
    people, members = problem.instance.technicians, set(clock.pools[pool].members)

    def is_of_the_pool(role: Role) -> bool:
        return members == {i for i, person in enumerate(people) if person.can_fill(role, visit.type.name)}

    role = next(filter(is_of_the_pool, task.seats), task.seats[0])
    needs = [skill if level == 1 else f"{skill} {level}" for skill, level in role.skills.items() if level]
    needs += [f"a rating for {visit.type.name}"] * role.rated
    return f"technicians with {' + '.join(needs)}" if needs else "technicians"


def _are(count: int) -> str:
    return {0: "is none", 1: "is only 1"}.get(count, f"are only {count}")
