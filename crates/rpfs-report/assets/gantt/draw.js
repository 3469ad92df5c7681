// Paints the chart. Only the rows and the times in view are visited, so any size stays quick.
const canvas = byId("chart");
const pen = canvas.getContext("2d");
const [INK, MUTED, GRID, LATE, CLOSED] = ["#1f2328", "#59636e", "#e6e9ed", "#cf222e", "#e4e7eb"];
const FAINT = 0.14;

// What the reader has chosen. `found` is a set of jobs, or null while nothing is looked for.
const state = { byJob: false, scheme: data.schemes[0], found: null, followed: null, hovered: null, showsChain: false };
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
const font = (size, weight = 400) => (pen.font = `${weight} ${size}px system-ui, sans-serif`);

// At a font size of 1.
const widths = new Map();
function widthOf(text) {
  if (!widths.has(text)) {
    const before = pen.font;
    font(100);
    widths.set(text, pen.measureText(text).width / 100);
    pen.font = before;
  }
  return widths.get(text);
}

function write(text, x, y, colour, align = "left") {
  Object.assign(pen, { fillStyle: colour, textAlign: align }).fillText(text, x, y);
}

function paint(colour, x, y, width, height) {
  pen.fillStyle = colour;
  pen.fillRect(x, y, width, height);
}

// A fill, and the ink that shows on it.
function colourOf(operation) {
  const { keys, of, isByLane } = state.scheme;
  const { shades } = keys[of[isByLane ? laneOf(operation) : jobOf(operation)]];
  return shades[levelOf(operation) % shades.length];
}

function isLit(operation) {
  if (state.showsChain && onChain.has(operation)) return true;
  if (state.followed !== null) return jobOf(operation) === state.followed;
  return state.found?.has(jobOf(operation)) ?? !state.showsChain;
}

const padding = () => Math.max(2, Math.round(box.row * 0.1));
const within = (x) => Math.max(box.left - 2, Math.min(x, box.left + box.width + 2));

// The top and the height of a bar. The steps of an oven's run share its lane.
function sliceOf(operation) {
  const [place, count] = state.byJob ? [0, 1] : shareOf(operation);
  const height = (box.row - 2 * padding()) / count;
  return [yOf(rowOf(operation)) + padding() + place * height, height];
}

function frameBar(operation, colour, width) {
  const [x, [top, height]] = [within(xOf(starts[operation])), sliceOf(operation)];
  const outline = new Path2D();
  outline.rect(x, top, within(xOf(endOf(operation))) - x, height);
  stroke(outline, colour, width);
}

// Across the bar if there is room, and else upwards.
function drawLabel(operation, from, to) {
  const [left, right] = [within(from), within(to)];
  const [width, [top, height]] = [right - left - 1, sliceOf(operation)];
  if (width < 7.5 || height < 7) return;
  const [job, ink, size] = [jobs[jobOf(operation)], colourOf(operation)[1], Math.min(11, height)];
  const [x, y] = [(left + right - 1) / 2, top + height / 2];
  for (const text of state.byJob ? [lanes[laneOf(operation)].label] : job.labels) {
    if (widthOf(text) * size + 5 < width) {
      const isTwoLines = !state.byJob && job.lot && height > 32 && widthOf(job.lot) * 10 + 5 < width;
      font(size);
      write(text, x, isTwoLines ? y - 6 : y + 0.5, ink, "center");
      if (!isTwoLines) return;
      font(10);
      return write(job.lot, x, y + 8, ink, "center");
    }
    const upright = Math.min(11, Math.floor(width + 0.5), Math.floor((height - 4) / widthOf(text)));
    if (upright >= (text === job.labels.at(-1) ? 8 : 9) && height > 24) {
      pen.save();
      pen.transform(0, -1, 1, 0, x + 0.5, y);
      font(upright);
      write(text, 0, 0, ink, "center");
      return pen.restore();
    }
  }
}

// A bar that was looked for is never too thin to see.
function drawBar(operation, least) {
  const [x, y, pad] = [within(xOf(starts[operation])), yOf(rowOf(operation)), padding()];
  const full = within(xOf(endOf(operation))) - x;
  const width = full > 4 ? full - 1 : Math.max(full, least);
  if (setups?.[operation] && !state.byJob) {
    const from = within(xOf(starts[operation] - data.leads[operation]));
    paint(MUTED, from, y + box.row / 2 - pad / 2 - 1, x - from, pad + 2);
  }
  const [top, height] = sliceOf(operation);
  paint(colourOf(operation)[0], x, top, width, height < box.row - 2 * pad && height > 3 ? height - 1 : height);
  if (jobs[jobOf(operation)].isLate && state.scheme.marksLate && !state.byJob) {
    paint(LATE, x, y + box.row - pad + 1, width, Math.min(3, pad - 1));
  }
  if (!paused.has(operation)) drawLabel(operation, x, x + full);
}

const hatching = (() => {
  const tile = Object.assign(document.createElement("canvas"), { width: 6, height: 6 });
  const brush = Object.assign(tile.getContext("2d"), { fillStyle: "#fdeced", strokeStyle: LATE, lineWidth: 0.7 });
  brush.fillRect(0, 0, 6, 6);
  brush.stroke(new Path2D("M-1 1l2 -2M0 6l6 -6M5 7l2 -2"));
  return pen.createPattern(tile, "repeat");
})();

// An area is rows from `top` to `bottom`, and times from `from` to `to`.
function cover(colour, area, [from, to]) {
  if (to <= area.from || from >= area.to) return;
  const [left, right] = [xOf(Math.max(from, area.from)), xOf(Math.min(to, area.to))];
  paint(colour, left, yOf(area.top), right - left, yOf(area.bottom) - yOf(area.top));
}

// Closed hours that are too fine to see become an even shade, so no horizon makes this slow.
function drawClosed({ period, spans, share, overtime }, area) {
  const [first, last] = [Math.floor(area.from / period), Math.floor(area.to / period)];
  const count = ((area.to - area.from) / period) * spans.length;
  if (count > (xOf(area.to) - xOf(area.from)) / 3 + 1) {
    pen.globalAlpha = folds.length > 0 ? 0 : share * 0.6;
    cover(CLOSED, area, [area.from, area.to]);
    pen.globalAlpha = 1;
  } else if (spans.length > 0) {
    for (let index = 0; index <= last - first; index++) {
      const begins = (first + index) * period;
      for (const span of spans) {
        const to = begins + span[1];
        let from = begins + span[0];
        for (const extra of overtime.filter((it) => it[0] < to && it[1] > begins + span[0])) {
          if (extra[0] > from) cover(CLOSED, area, [from, extra[0]]);
          from = extra[1];
        }
        if (from < to) cover(CLOSED, area, [from, to]);
      }
    }
  }
}

// They are painted over the bars, and a thin line then joins what they cut. A job's row has those
// of the whole shop, and those in which its own work pauses.
function drawPauses(shown, all) {
  const cut = shown.filter((operation) => paused.has(operation));
  if (state.byJob) {
    data.closed.forEach((span) => cover(CLOSED, all, span));
    for (const operation of cut) {
      const [top, isOwn] = [rowOf(operation), hasLane(laneOf(operation))];
      const area = { top, bottom: top + 1, from: Math.max(starts[operation], all.from), to: Math.min(endOf(operation), all.to) };
      bands.filter(isOwn).forEach((band) => drawClosed(band, area));
      breakdowns.filter(isOwn).forEach(({ span }) => cover(hatching, area, span));
    }
  } else {
    bands.forEach((band) => drawClosed(band, { ...all, top: band.top, bottom: band.bottom }));
    breakdowns.forEach(({ top, bottom, span }) => cover(hatching, { ...all, top, bottom }, span));
  }
  for (const operation of cut) {
    const [left, right] = [within(xOf(starts[operation])), within(xOf(endOf(operation)))];
    const { from, to } = paused.get(operation);
    pen.globalAlpha = isLit(operation) ? 1 : FAINT;
    paint(colourOf(operation)[0], left, yOf(rowOf(operation) + 0.5) - 1, right - left, 2);
    drawLabel(operation, xOf(from), xOf(to));
  }
  pen.globalAlpha = 1;
}

function stroke(path, colour, width = 1.5, dashes = []) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width }).setLineDash(dashes);
  pen.stroke(path);
}

function drawPath(operations, colour) {
  const path = new Path2D();
  for (const operation of operations.filter((it) => rowOf(it) >= 0)) {
    const y = yOf(rowOf(operation) + 1) - padding();
    path.lineTo(xOf(starts[operation]), y);
    path.lineTo(xOf(endOf(operation)), y);
  }
  stroke(path, colour);
}

function drawDiamond(job, y, colour) {
  const diamond = new Path2D(`M${xOf(job.due)} ${y - 6}l6 6 -6 6 -6 -6z`);
  pen.fillStyle = colour;
  pen.fill(diamond);
  stroke(diamond, "#fff", 1);
}

// On a job's row: its due date, how far it runs over that, and where it completed before.
function drawDates(job, row) {
  const [y, end] = [yOf(row + 0.5), within(xOf(job.completion))];
  if (job.isLate) paint(LATE, within(xOf(job.due)), yOf(row + 1) - padding(), end - within(xOf(job.due)), 2);
  if (job.due !== null) drawDiamond(job, y, job.isLate ? LATE : INK);
  if (job.was === null) return;
  const ring = new Path2D();
  ring.arc(xOf(job.was), y, 4, 0, 7);
  pen.fillStyle = "#fff";
  pen.fill(ring);
  stroke(ring, INK);
}

// The jobs whose due dates stand over the lanes: more than a few would be a blur.
function jobsWithDiamonds() {
  const chosen = state.followed !== null ? [state.followed] : [...(state.found ?? jobs.keys())];
  return state.byJob || chosen.length > 12 ? [] : chosen.filter((job) => jobs[job].due !== null);
}

function drawAxis([lower, upper]) {
  const right = box.left + box.width;
  // Cut off at an edge or by the next, a label would show another number.
  const label = (y, colour) => ({ x, text }, index, all) => {
    const left = Math.max(x, box.left) + 4;
    if (left + pen.measureText(text).width + 2 <= (all[index + 1]?.x ?? right)) write(text, left, y, colour);
  };
  font(11);
  lower.filter(({ x }) => x >= box.left - 0.5).forEach(label(box.top - 24, MUTED));
  lower.forEach(({ x }) => paint(GRID, Math.round(x), box.top - 31, 1, 31));
  font(12, 600);
  upper.forEach(label(10, INK));
  upper.forEach(({ x }) => paint("#9aa3ad", Math.round(x), 2, 1, box.top - 2));
  for (const job of jobsWithDiamonds()) drawDiamond(jobs[job], box.top - 8, jobs[job].isLate ? LATE : INK);
}

function drawNow() {
  const x = xOf(data.now);
  if (x < box.left - 0.5 || x > box.left + box.width + 0.5) return;
  stroke(new Path2D(`M${x} ${box.top - 2}V${box.height}`), INK, 1.5, [5, 3]);
  const middle = Math.max(box.left + 17, Math.min(x, box.left + box.width - 17));
  paint(INK, middle - 17, box.top - 16, 34, 15);
  font(10, 600);
  write("Now", middle, box.top - 8, "#fff", "center");
}

// A row's name, and what is said of it: a lane's load, or how late a job is.
const captionOf = ({ lane, job }) => (state.byJob ? jobs[job] : lanes[lane]);

function drawCaption(row, index) {
  const { label, note, isLate, isBottleneck } = captionOf(row);
  const y = yOf(index + 0.5);
  font(Math.min(12, box.row - 3), isBottleneck || (state.byJob && row.job === state.followed) ? 700 : 400);
  write(label, 0, y, INK);
  font(Math.min(11, box.row - 3), isBottleneck ? 700 : 400);
  write(note, box.left - 8, y, isLate ? LATE : MUTED, "right");
  paint(GRID, 0, Math.round(yOf(index + 1)) - 0.5, box.left + box.width, 1);
}

function clipped(x, y, content) {
  pen.save();
  pen.beginPath();
  pen.rect(x, y, box.left + box.width - x, box.height - y);
  pen.clip();
  content();
  pen.restore();
}

function drawRows(inView, [lower, upper]) {
  const [from, to] = shownTimes();
  const height = box.height - box.top;
  lower.forEach(({ x }) => paint(GRID, Math.round(x), box.top, 1, height));
  upper.forEach(({ x }) => paint("#b8c0c8", Math.round(x), box.top, 1, height));
  const shown = [];
  for (const index of inView) {
    const { operations, job } = rows[index];
    const first = countWhile(operations, (it) => endOf(it) < from);
    const begins = (it) => starts[it] - (data.leads?.[it] ?? 0);
    for (let at = first; at < operations.length && begins(operations[at]) <= to; at++) shown.push(operations[at]);
    if (!state.byJob || operations.length === 0) continue;
    const left = within(xOf(starts[operations[0]]));
    paint("#b8c0c8", left, yOf(index + 0.5) - 0.5, within(xOf(jobs[job].completion)) - left, 1);
  }
  const dim = shown.filter((it) => !isLit(it));
  pen.globalAlpha = FAINT;
  dim.forEach((it) => drawBar(it, 0));
  pen.globalAlpha = 1;
  const least = dim.length > 0 || state.byJob ? 1.5 : 0;
  shown.filter(isLit).forEach((it) => drawBar(it, lengths[it] > 0 ? least : 0));
  drawPauses(shown, { top: 0, bottom: rows.length, from, to });
  if (data.now !== null) paint("#ffffff99", box.left, box.top, Math.max(0, within(xOf(data.now)) - box.left), height);

  if (state.byJob) inView.forEach((index) => drawDates(jobs[rows[index].job], index));
  else if (state.followed !== null) drawPath(routes[state.followed], INK);
  if (state.showsChain) drawPath(data.chain, LATE);
  shown.filter((it) => overruns.has(it)).forEach((it) => frameBar(it, LATE, 2));
  if (state.hovered !== null) frameBar(state.hovered, INK);
}

function draw() {
  pen.clearRect(0, 0, canvas.clientWidth, box.height);
  const [first, last] = [rowAt(box.top), Math.min(rowAt(box.height), rows.length - 1)];
  const inView = Array.from({ length: Math.max(0, last - first + 1) }, (_, at) => first + at);
  const lines = ticks();
  clipped(0, box.top, () => inView.forEach((index) => drawCaption(rows[index], index)));
  clipped(box.left, box.top, () => drawRows(inView, lines));
  clipped(box.left, 0, () => {
    drawAxis(lines);
    if (data.now !== null) drawNow();
  });
  paint("#9aa3ad", 0, box.top - 1, box.left + box.width, 1);
}
