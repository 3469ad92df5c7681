// What the reader has chosen, and the rows that follow from that.

// `found` is a set of jobs, or null while nothing is looked for. `picked` is a list of lanes.
const state = { byJob: false, scheme: data.schemes[0], found: null, followed: null, picked: [], hovered: null, showsChain: false };
// The lanes, or the jobs that are found: each with its operations in the order of time.
let rows = [];
const rowOfJob = new Int32Array(jobs.length);

function makeRows() {
  if (!state.byJob) {
    rows = lanes.map((_, lane) => ({ lane, operations: onLane[lane] }));
    return;
  }
  rows = [...(state.found ?? jobs.keys())].map((job) => ({ job, operations: routes[job] }));
  rowOfJob.fill(-1);
  rows.forEach(({ job }, row) => (rowOfJob[job] = row));
}

const rowOf = (operation) => (state.byJob ? rowOfJob[jobOf(operation)] : laneOf(operation));
const yOf = (row) => box.top + row * box.row - box.scroll;
const rowAt = (y) => Math.floor((y - box.top + box.scroll) / box.row);

function isLit(operation) {
  if (state.showsChain && onChain.has(operation)) return true;
  if (state.followed !== null) return jobOf(operation) === state.followed;
  return state.found?.has(jobOf(operation)) ?? !state.showsChain;
}
