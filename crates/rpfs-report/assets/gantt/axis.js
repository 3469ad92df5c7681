// The ticks of the axis.

// A step of the calendar. 5 January 1970 was a Monday.
const [MINUTE, DAY] = [60e3, 86400e3];
const every = (ms, text) => ({ ms, text, floor: (at) => Math.floor((at - 4 * DAY) / ms) * ms + 4 * DAY });
const months = (count, text) => ({
  ms: count * 31 * DAY,
  text,
  floor(at) {
    const date = new Date(Math.floor(at / DAY) * DAY);
    const month = Math.floor((date.getUTCFullYear() * 12 + date.getUTCMonth()) / count) * count;
    return date.setUTCFullYear(Math.floor(month / 12), month % 12, 1);
  },
});
const DAYS = every(DAY, (it) => `${it.weekday} ${it.day} ${it.month}`);
const MONTHS = months(1, (it) => `${it.month} ${it.year}`);
const years = (count) => months(12 * count, (it) => it.year);
// From fine to coarse: the step of the axis's lower line, and that of its upper one. `least`
// is the room in pixels for a label that is shorter than the rest.
const LADDER = [
  ...[1e3, 5e3, 15e3].map((ms) => [every(ms, (it) => it.clock), DAYS]),
  ...[1, 5, 15, 30, 60, 120, 180, 360].map((count) => [every(count * MINUTE, (it) => it.clock.slice(0, 5)), DAYS]),
  [every(DAY, (it) => `${it.weekday} ${it.day}`), MONTHS],
  [{ ...every(DAY, (it) => String(it.day)), least: 24 }, MONTHS],
  [every(7 * DAY, (it) => `${it.day} ${it.month}`), MONTHS],
  ...[1, 3].map((count) => [months(count, (it) => it.month), years(1)]),
  ...[1, 10, 100, 1000].map((count) => [years(count), null]),
];

// The ticks of one step in the view, from the last before it on; or null if there are too many.
function marks(step, most) {
  const [from, to] = shownTimes().map(msOf);
  const found = [];
  for (let at = step.floor(from); at <= to; ) {
    const next = step.floor(at + step.ms);
    const folded = foldAt(ticksOf(at));
    if (!folded || (step.ms >= DAY && ticksOf(next) > folded.to)) found.push({ x: xOf(ticksOf(at)), text: step.text(part(at)) });
    if (found.length > most) return null;
    at = folded ? Math.max(next, step.floor(msOf(folded.to))) : next;
  }
  return found;
}

// The lower and the upper line of the axis.
function ticks() {
  const perPixel = (view.to - view.from) / box.width;
  if (!data.origin) {
    const power = 10 ** Math.floor(Math.log10(perPixel * 80));
    const step = Math.max(1, [1, 2, 5, 10].map((it) => it * power).find((it) => it >= perPixel * 80));
    const first = Math.ceil(view.from / step);
    const times = Array.from({ length: Math.floor(view.to / step) - first + 1 }, (_, at) => (first + at) * step);
    return [times.map((time, at) => ({ x: xOf(time), text: at === 0 ? amount(time) : number(time) })), []];
  }
  for (const [lower, upper] of LADDER) {
    const least = lower.least ?? (lower.ms < MINUTE ? 70 : 46);
    if (lower.ms / msPerTick / perPixel < least) continue;
    const lines = [marks(lower, box.width / least + 1), upper ? marks(upper, box.width / 85 + 2) : []];
    if (lines.every(Boolean)) return lines;
  }
  return [[], []];
}
