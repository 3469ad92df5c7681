// The schedule, from #view's data. The page's scripts run as one function, and this is the first.
// Names reach the page only through textContent and fillText.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("view").dataset.schedule);
const { jobs, lanes, firsts, starts, lengths, setups, plant } = data;

// Times are in ticks. A job is its row in the table. An operation is an index: by lane, and on
// each in the order of time.
const ticksPerUnit = 10 ** data.decimals;
const laneOfEach = new Int32Array(starts.length);
lanes.forEach((_, lane) => laneOfEach.fill(lane, firsts[lane], firsts[lane + 1]));
const jobOf = (operation) => data.positions[operation];
const levelOf = (operation) => data.levels[operation];
const laneOf = (operation) => laneOfEach[operation];
const endOf = (operation) => starts[operation] + lengths[operation];
const onChain = new Set(data.chain);
const paused = new Map(data.paused);

// In a plant, a step with an operator is there twice: on its machine's lane and on the operator's.
// The steps of an oven's run follow each other.
const isOnOperator = (operation) => plant !== null && laneOf(operation) >= plant.firstOperator;
const shareOf = (operation) => (plant ? [plant.places[operation], plant.shares[operation]] : [0, 1]);
const overruns = new Map();
for (const [operation, text] of plant?.overruns ?? []) overruns.set(operation, [...(overruns.get(operation) ?? []), text]);

// The sort is stable, so within a level the machines keep their order.
const routes = jobs.map(() => []);
const rankOf = (operation) => (plant ? plant.steps[operation] : levelOf(operation));
starts.forEach((_, operation) => isOnOperator(operation) || routes[jobOf(operation)].push(operation));
routes.forEach((route) => route.sort((a, b) => rankOf(a) - rankOf(b)));
const onLane = lanes.map((_, lane) => Int32Array.from({ length: firsts[lane + 1] - firsts[lane] }, (_, at) => firsts[lane] + at));

const inTicks = (span) => span.map((time) => Math.round(time * ticksPerUnit));
const shifts = data.shifts.map((it) => ({ ...it, period: inTicks([it.period])[0], spans: it.spans.map(inTicks), overtime: it.overtime.map(inTicks) }));
const bands = data.bands.map(([top, bottom, entry]) => ({ top, bottom, ...shifts[entry] }));
const breakdowns = data.down.map(([top, bottom, span, reason]) => ({ top, bottom, span: inTicks(span), reason }));
const hasLane = (lane) => (it) => it.top <= lane && lane < it.bottom;

// The number of items at the start of a list for which `holds` does.
function countWhile(list, holds) {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(list[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

// Where names all begin alike, as WO-7001 and WO-7002 do, a narrow bar has only the rest.
const shared = (stem, { name }) => {
  while (stem && !(name.startsWith(stem) && name.length > stem.length)) stem = stem.slice(0, -1);
  return stem;
};
const stem = jobs.reduce(shared, jobs[0].name).replace(/[\d\ud800-\udbff]+$/, "");
jobs.forEach((job) => (job.labels = stem.length > 1 && jobs.length > 1 ? [job.name, job.name.slice(stem.length)] : [job.name]));
