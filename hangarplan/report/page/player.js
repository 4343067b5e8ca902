// The time. It runs until the next move is due, and stands still while that aircraft is towed.

const TOW_SECONDS = 0.9;
const SECONDS_FOR_ALL = clamp(moves.length * 0.5, 10, 600);
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

// `time` is in shifts, `done` counts the moves made, and `tow` is the share of the next one, or null.
const now = { time: 0, done: 0, tow: null, playing: false };
let lastFrame = null;

function draw(scroll = true) {
  const shift = Math.floor(now.time);
  const inside = rowsInside(now.done);
  drawFloor(shift, now.done, inside);
  if (now.tow !== null) drawMovingPlane();
  listMoves(shift, now.done + (now.tow !== null));
  listCrews(shift);
  markRows(inside, scroll);
  followTime(now.time);
  byId("time").value = shift;
  byId("time").setAttribute("aria-valuetext", shiftLabel(shift));
  byId("now").textContent = shiftLabel(shift);
  byId("play").textContent = now.playing ? "Pause" : "Play";
}

function drawMovingPlane() {
  const move = moves[now.done];
  drawTow(move, stillness.matches ? Number(move.direction === "in") : now.tow);
}

// Stop at a boundary, with all of its moves made.
function goTo(shift, scroll = true) {
  const time = clamp(shift, 0, plan.shifts);
  Object.assign(now, { time, done: movesUpTo(time), tow: null, playing: false });
  draw(scroll);
}

function togglePlay() {
  if (!now.playing && now.time >= plan.shifts && now.done === moves.length) Object.assign(now, { time: 0, done: 0 });
  now.playing = !now.playing;
  draw();
  animate();
}

function nextMove() {
  if (now.tow !== null) now.done += 1;
  const move = moves[now.done];
  Object.assign(now, { time: move?.shift ?? now.time, tow: move ? 0 : null, playing: false });
  draw();
  animate();
}

function previousMove() {
  if (now.tow === null) now.done = Math.max(0, now.done - 1);
  Object.assign(now, { time: moves[now.done - 1]?.shift ?? 0, tow: null, playing: false });
  draw();
}

function animate() {
  if (lastFrame !== null) return;
  lastFrame = performance.now();
  requestAnimationFrame(frame);
}

function frame() {
  const clock = performance.now();
  const seconds = Math.min(0.1, (clock - lastFrame) / 1000) * byId("speed").value;
  if (now.tow !== null) advanceTow(seconds);
  else if (now.playing) advanceTime(seconds);
  lastFrame = now.playing || now.tow !== null ? clock : null;
  if (lastFrame !== null) requestAnimationFrame(frame);
}

function advanceTow(seconds) {
  now.tow += seconds / TOW_SECONDS;
  if (now.tow < 1) return drawMovingPlane();
  Object.assign(now, { done: now.done + 1, tow: null });
  draw();
}

function advanceTime(seconds) {
  const shift = Math.floor(now.time);
  const due = moves[now.done]?.shift ?? plan.shifts;
  now.time = Math.min(due, now.time + (seconds * plan.shifts) / SECONDS_FOR_ALL);
  if (now.time === due && now.done < moves.length) now.tow = 0;
  else if (now.time === due) now.playing = false;
  if (now.time === due || Math.floor(now.time) !== shift) draw();
  else followTime(now.time);
}
