// The plan's data, and times as text. A Date's UTC fields hold what the hangar's clock shows.

const plan = JSON.parse(document.getElementById("data").textContent);
const dated = plan.start !== null;
const WEEKDAYS = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const TICK_HOURS = [1 / 60, 1 / 12, 0.25, 0.5, 1, 2, 4, 6, 12, 24, 48, 96, 168, 336];

const byId = (id) => document.getElementById(id);
const clamp = (value, least, most) => Math.min(most, Math.max(least, value));

// Hours count elapsed time. Wall hours count what the clock has advanced since the start, its jumps included.
const toWall = (hours) => plan.clockChanges.reduce((wall, [at, jump]) => wall + (hours >= at ? jump : 0), hours);
const fromWall = (wall) => plan.clockChanges.reduce((h, [at, jump]) => (h >= at ? Math.max(at, h - jump) : h), wall);
const dateAt = (hours) => new Date(1000 * Math.round(plan.start + 3600 * toWall(hours)));

// Users' text only ever enters the page through here, as text nodes.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function timeLabel(hours) {
  if (!dated) return `${Number(hours.toFixed(6))} h`;
  const date = dateAt(hours);
  const stamp = date.toISOString().slice(0, plan.seconds ? 19 : 16).replace("T", " ");
  const repeated = plan.clockChanges.find(([at, jump]) => hours >= at + jump && hours < at - jump);
  const run = repeated ? ` (${hours < repeated[0] ? "before" : "after"} the clocks go back)` : "";
  return `${WEEKDAYS[date.getUTCDay()]} ${stamp}${run}`;
}

const shiftLabel = (shift) => timeLabel(shift * plan.shiftHours);

// At most about `most` ticks between two times, as [hours, label]: round hours, midnights, Mondays or months.
function ticksBetween(from, to, most) {
  const least = (to - from) / most;
  const step = TICK_HOURS.find((hours) => hours >= least) ?? 240 * Math.ceil(least / 240);
  if (dated && step > TICK_HOURS.at(-1)) return monthTicks(from, to, Math.ceil(least / 730));
  const sinceMonday = dated ? plan.start / 3600 - 96 : 0;
  const ticks = [];
  for (let k = Math.ceil((toWall(from) + sinceMonday) / step - 1e-6); fromWall(k * step - sinceMonday) < to; k++) {
    const hours = fromWall(k * step - sinceMonday);
    if (hours < from - 1e-6 || hours === ticks.at(-1)?.[0]) continue;
    ticks.push([hours, dated ? dateTick(dateAt(hours)) : `${Number(hours.toFixed(2))} h`]);
  }
  return ticks;
}

function dateTick(date) {
  const time = date.toISOString().slice(11, 16);
  if (time !== "00:00") return time;
  return `${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
}

function monthTicks(from, to, months) {
  const date = dateAt(from);
  date.setUTCHours(0, 0, 0);
  date.setUTCDate(1);
  const ticks = [];
  for (; date < dateAt(to); date.setUTCMonth(date.getUTCMonth() + months)) {
    const hours = fromWall((date / 1000 - plan.start) / 3600);
    if (hours >= from) ticks.push([hours, `${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`]);
  }
  return ticks;
}
