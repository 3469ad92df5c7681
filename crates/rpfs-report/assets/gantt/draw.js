// Paints the chart. Only the rows and the times in view are visited, so any size stays quick.
function drawRows(inView, [lower, upper]) {
  const [from, to] = shownTimes();
  const height = box.height - box.top;
  lower.forEach(({ x }) => paint(theme.grid, Math.round(x), box.top, 1, height));
  upper.forEach(({ x }) => paint(theme.rule, Math.round(x), box.top, 1, height));
  const shown = [];
  for (const index of inView) {
    const { operations, job } = rows[index];
    const first = countWhile(operations, (it) => endOf(it) < from);
    const begins = (it) => starts[it] - (data.leads?.[it] ?? 0);
    for (let at = first; at < operations.length && begins(operations[at]) <= to; at++) shown.push(operations[at]);
    if (!state.byJob || operations.length === 0) continue;
    const left = within(xOf(starts[operations[0]]));
    paint(theme.rule, left, yOf(index + 0.5) - 0.5, within(xOf(jobs[job].completion)) - left, 1);
  }
  const dim = shown.filter((it) => !isLit(it));
  pen.globalAlpha = FAINT;
  dim.forEach((it) => drawBar(it, 0));
  pen.globalAlpha = 1;
  const least = dim.length > 0 || state.byJob ? 1.5 : 0;
  shown.filter(isLit).forEach((it) => drawBar(it, lengths[it] > 0 ? least : 0));
  drawPauses(shown, { top: 0, bottom: rows.length, from, to });
  pen.globalAlpha = 0.6;
  if (data.now !== null) paint(theme.paper, box.left, box.top, Math.max(0, within(xOf(data.now)) - box.left), height);
  pen.globalAlpha = 1;

  if (state.byJob) inView.forEach((index) => drawDates(jobs[rows[index].job], index));
  else if (state.followed !== null) drawPath(routes[state.followed], theme.ink);
  if (state.showsChain) drawPath(data.chain, theme.late);
  shown.filter((it) => overruns.has(it)).forEach((it) => frameBar(it, theme.late, 2));
  if (state.hovered !== null) frameBar(state.hovered, theme.ink);
}

function draw() {
  pen.clearRect(0, 0, box.whole, box.height);
  const [first, last] = [rowAt(box.top), Math.min(rowAt(box.height), rows.length - 1)];
  const inView = Array.from({ length: Math.max(0, last - first + 1) }, (_, at) => first + at);
  const lines = ticks();
  clipped(0, box.top, () => inView.forEach((index) => drawCaption(rows[index], index)));
  clipped(box.left, box.top, () => drawRows(inView, lines));
  clipped(box.left, 0, () => {
    drawAxis(lines);
    if (data.now !== null) drawNow();
  });
  paint(theme.rule, 0, box.top - 1, box.left + box.width, 1);
}
