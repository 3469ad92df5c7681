// From times to pixels and to text.
const msPerTick = (data.unitSeconds * 1000) / ticksPerUnit;
// The shop's clock has no time zone, so its dates are handled as UTC.
const origin = Date.parse(`${data.origin}Z`);
const msOf = (ticks) => Math.round(origin + ticks * msPerTick);
const ticksOf = (ms) => (ms - origin) / msPerTick;
const part = (ms) => {
  const [weekday, day, month, year, clock] = new Date(ms).toUTCString().split(/,? /);
  return { weekday, day: Number(day), month, year, clock };
};

const number = (ticks) => String(Number((ticks / ticksPerUnit).toFixed(3)));
const amount = (ticks) => number(ticks) + (data.unit ? ` ${data.unit}` : "");
function when(ticks) {
  if (!data.origin) return number(ticks);
  const ms = msOf(ticks);
  return `${part(ms).weekday} ${new Date(ms).toISOString().slice(0, 16).replace("T", " ")}`;
}

// The view is a range of places. A place is a time, less what has been folded away before it.
const view = { from: 0, to: 1, whole: [0, 1] };
const box = { whole: 1, left: 0, top: data.origin ? 52 : 40, width: 1, height: 0, row: 0, scroll: 0 };
let folds = [];

// Shrinks each span in which the whole shop is closed to a sliver, or gives them their room back.
function fold(isOn) {
  const spans = isOn ? data.closed : [];
  const open = spans.reduce((left, [from, to]) => left - (to - from), data.end - data.start);
  const sliver = open * Math.min(0.006, 0.06 / spans.length);
  let lost = 0;
  folds = spans.map(([from, to]) => {
    const [place, room] = [from - lost, Math.min(sliver, to - from)];
    lost += to - from - room;
    return { from, to, place, room };
  });
  view.whole = [placeOf(data.start), placeOf(data.end)];
}

function placeOf(ticks) {
  const it = folds[countWhile(folds, ({ from }) => from <= ticks) - 1];
  if (!it) return ticks;
  return it.place + (ticks < it.to ? (it.room * (ticks - it.from)) / (it.to - it.from) : it.room + ticks - it.to);
}

function timeOf(place) {
  const it = folds[countWhile(folds, (fold) => fold.place <= place) - 1];
  if (!it) return place;
  const into = place - it.place;
  return into < it.room ? it.from + (into / it.room) * (it.to - it.from) : it.to + into - it.room;
}

function foldAt(ticks) {
  const it = folds[countWhile(folds, ({ from }) => from <= ticks) - 1];
  return it && ticks < it.to ? it : null;
}

const xOf = (ticks) => box.left + ((placeOf(ticks) - view.from) / (view.to - view.from)) * box.width;
const placeAt = (x) => view.from + ((x - box.left) / box.width) * (view.to - view.from);
const timeAt = (x) => timeOf(placeAt(x));
const shownTimes = () => [timeOf(view.from), timeOf(view.to)];
