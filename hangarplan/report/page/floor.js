// The hangar drawing. Its state is the number of moves done, and how far the next one has come.

const moves = plan.moves.map(([shift, row, direction]) => ({ shift, row, direction }));
const planes = new Map([...document.querySelectorAll(".plane")].map((plane) => [Number(plane.dataset.row), plane]));

const movesUpTo = (shift) => moves.filter((move) => move.shift <= shift).length;

function rowsInside(done) {
  const rows = new Set([...planes.keys()].filter((row) => plan.aircraft[row].parked));
  for (const { row, direction } of moves.slice(0, done)) {
    if (direction === "in") rows.add(row);
    else rows.delete(row);
  }
  return rows;
}

// Show the aircraft in `inside`, with those that came in at this boundary marked.
function drawFloor(shift, done, inside) {
  const arrived = new Set(moves.slice(0, done).filter((move) => move.shift === shift).map((move) => move.row));
  for (const [row, plane] of planes) {
    plane.classList.toggle("inside", inside.has(row));
    plane.classList.toggle("in", arrived.has(row));
    plane.classList.remove("out");
    plane.removeAttribute("transform");
    plane.removeAttribute("opacity");
  }
  byId("occupancy").textContent = `${inside.size || "no"} aircraft at ${shiftLabel(shift)}`;
}

// Draw a tow that is `share` of the way done: a straight line between the aircraft's place and the door.
function drawTow({ row, direction }, share) {
  const eased = share * share * (3 - 2 * share);
  const away = direction === "out" ? eased : 1 - eased;
  const plane = planes.get(row);
  plane.classList.remove("in");
  plane.classList.add("inside", direction);
  plane.setAttribute("transform", `translate(0 ${-away * (plan.depth - plan.aircraft[row].y)})`);
  plane.setAttribute("opacity", Math.min(1, 6 * (1 - away)));
}

// List this boundary's moves in towing order, or else say when the next one is.
function listMoves(shift, begun) {
  const items = [];
  moves.forEach(({ shift: at, row, direction }, index) => {
    if (at !== shift) return;
    const text = `${items.length + 1}. ${direction} ${plan.aircraft[row].id}`;
    items.push(element("li", index < begun ? `done ${direction}` : direction, text));
  });
  if (!items.length) {
    const next = moves[begun];
    const text = next && `Next move: ${plan.aircraft[next.row].id} ${next.direction}, ${shiftLabel(next.shift)}`;
    items.push(element("li", "hint", text ?? "No more moves."));
  }
  byId("moves").replaceChildren(...items);
}
