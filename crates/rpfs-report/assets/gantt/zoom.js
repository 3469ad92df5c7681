// Which times the chart shows.
function show(from, span) {
  const [first, last] = view.whole;
  span = Math.min(span, last - first);
  view.from = Math.max(first, Math.min(from, last - span));
  view.to = view.from + span;
  hideTip();
  update();
}

function zoom(factor, pivot = (view.from + view.to) / 2) {
  const [before, whole] = [view.to - view.from, view.whole[1] - view.whole[0]];
  const span = Math.min(whole, Math.max(before * factor, 2, whole / 1e7));
  show(pivot - ((pivot - view.from) * span) / before, span);
}

const pan = (places) => show(view.from + places, view.to - view.from);
const showTimes = (from, to) => show(placeOf(from), Math.max(1, placeOf(to) - placeOf(from)));

// The first day or week with work in it: from the moment of replanning, or from where the view is.
function showPeriod(ms) {
  const time = isWhole() ? Math.min(data.now ?? data.start, data.end - 1) : timeAt(box.left + 1);
  const shut = data.closed.find(([from, to]) => from <= time && time < to);
  const from = every(ms).floor(msOf(shut?.[1] ?? time));
  showTimes(Math.max(ticksOf(from), data.start), ticksOf(from + ms));
}

// Follows a job, and brings it into view if it is outside or too small to make out.
function goTo(job) {
  if (state.found && !state.found.has(job)) forget();
  const [from, to] = [starts[routes[job][0]] ?? jobs[job].completion, jobs[job].completion].map(placeOf);
  if (from < view.from || to > view.to || to - from < (view.to - view.from) / 12) {
    const margin = Math.max(1, (to - from) / 4);
    show(from - margin, to - from + 2 * margin);
  }
  if (state.byJob) box.scroll = frame.scrollTop = Math.max(0, rowOfJob[job] * box.row - (box.height - box.top) / 2);
  box.scroll = frame.scrollTop;
  follow(job);
}
