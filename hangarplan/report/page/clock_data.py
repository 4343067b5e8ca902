"""The cards, pieces and duties of a plan by the clock, for the page's scripts to draw on demand.

A year has some 200,000 pieces, so records are rows of numbers, and a text is given by its place in
`words`. Times are steps, and aircraft and people are row numbers.
"""

from hangarplan.model.work import Task
from hangarplan.report.clock.review import ClockReview
from hangarplan.report.clock.summary import chain_story
from hangarplan.report.clock.trades import crew_text
from hangarplan.report.clock.work import CardWork
from hangarplan.report.review import Entry, Review
from hangarplan.report.words import one_line


class _Numbers(dict[str, int]):
    """Gives each key the next number when it is first asked for."""

    def __missing__(self, key: str) -> int:
        self[key] = len(self)
        return self[key]


def clock_data(review: Review, clock: ClockReview) -> dict[str, object]:
    packer = _Packer(clock)
    visits = [packer.visit(entry) for entry in review.entries]
    duties = [packer.duties(name) for name in clock.work.duties]
    days = sorted({duty.day for own in clock.work.duties.values() for duty in own})
    return {
        "visits": visits,
        "duties": duties,
        "days": [(day, clock.days.label(day)) for day in days],
        "tasks": packer.tasks,
        "words": list(map(one_line, packer.words)),
    }


class _Packer:
    def __init__(self, clock: ClockReview) -> None:
        self._clock = clock
        self._people = {name: row for row, name in enumerate(clock.work.by_person)}
        self.words = _Numbers({"": 0})
        self.tasks: list[tuple[int, ...]] = []
        """The id, zone, tools and crew of each task as words, and its steps times its people."""
        self._task_numbers: dict[int, int] = {}  # By identity, since the aircraft of a check share its tasks.

    def _task(self, task: Task) -> int:
        if id(task) not in self._task_numbers:
            self._task_numbers[id(task)] = len(self.tasks)
            texts = task.id, task.zone or "", ", ".join(task.tools), crew_text(task)
            self.tasks.append((*map(self.words.__getitem__, texts), self._clock.work.effort_of(task)))
        return self._task_numbers[id(task)]

    def visit(self, entry: Entry) -> dict[str, object]:
        """An aircraft's cards by zone, each as its task and where it is done, and its pieces and chain.

        A piece is its card, start, length and people. `notes` has the handovers by the number of the piece.
        Times count from the roll-in, which makes them short.
        """
        clock, request, words, people = self._clock, entry.id, self.words, self._people.__getitem__
        origin, cards = clock.work.roll_ins.get(request, 0), clock.cards_by_zone(request)
        numbers: dict[CardWork | None, int] = {card: number for number, card in enumerate(cards)}
        pieces, chain = clock.work.by_aircraft[request], clock.chains.get(request, [])
        notes = ((number, clock.handovers.get(piece)) for number, piece in enumerate(pieces))
        return {
            "origin": origin,
            "tasks": [self._task(card.task) for card in cards],
            "ends": [None if card.end is None else card.end - origin for card in cards],
            "pieces": [(numbers[c], a - origin, b - a, *map(people, crew)) for a, b, c, crew in pieces],
            "notes": {number: (words[note[0]], words[note[1]]) for number, note in notes if note},
            "chain": [
                (
                    numbers.get(link.card),
                    words[link.cause],
                    words[link.waited_for],
                    *(t - origin for t in link[3:]),
                )
                for link in chain
            ],
            "story": chain_story(clock, entry),
        }

    def duties(self, person: str) -> list[tuple[int, ...]]:
        """The start, length and day of each duty, its shift, and whether that is a call-in."""
        return [
            (
                first,
                end - first,
                day,
                self.words[shift.id if shift else ""],
                int(bool(shift and shift.call_in)),
            )
            for first, end, shift, day in self._clock.work.duties[person]
        ]
