// What is drawn around the bars: paths, dates, the axis and the names of the rows.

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
  stroke(diamond, theme.paper, 1);
}

// On a job's row: its due date, how far it runs over that, and where it completed before.
function drawDates(job, row) {
  const [y, end] = [yOf(row + 0.5), within(xOf(job.completion))];
  if (job.isLate) paint(theme.late, within(xOf(job.due)), yOf(row + 1) - padding(), end - within(xOf(job.due)), 2);
  if (job.due !== null) drawDiamond(job, y, job.isLate ? theme.late : theme.ink);
  if (job.was === null) return;
  const ring = new Path2D();
  ring.arc(xOf(job.was), y, 4, 0, 7);
  pen.fillStyle = theme.paper;
  pen.fill(ring);
  stroke(ring, theme.ink);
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
  lower.filter(({ x }) => x >= box.left - 0.5).forEach(label(box.top - 24, theme.muted));
  lower.forEach(({ x }) => paint(theme.grid, Math.round(x), box.top - 31, 1, 31));
  font(12, 600);
  upper.forEach(label(10, theme.ink));
  upper.forEach(({ x }) => paint(theme.rule, Math.round(x), 2, 1, box.top - 2));
  for (const job of jobsWithDiamonds()) drawDiamond(jobs[job], box.top - 8, jobs[job].isLate ? theme.late : theme.ink);
}

function drawNow() {
  const x = xOf(data.now);
  if (x < box.left - 0.5 || x > box.left + box.width + 0.5) return;
  stroke(new Path2D(`M${x} ${box.top - 2}V${box.height}`), theme.ink, 1.5, [5, 3]);
  const middle = Math.max(box.left + 17, Math.min(x, box.left + box.width - 17));
  paint(theme.ink, middle - 17, box.top - 16, 34, 15);
  font(10, 600);
  write("Now", middle, box.top - 8, theme.paper, "center");
}

// A row's name, and what is said of it: a lane's load, or how late a job is.
const captionOf = ({ lane, job }) => (state.byJob ? jobs[job] : lanes[lane]);
const isChosen = ({ lane, job }) => (state.byJob ? job === state.followed : state.picked.includes(lane));

// Where there is no room for both, the name comes first.
function drawCaption(row, index) {
  const { name, note, isLate, isBottleneck } = captionOf(row);
  const [y, size, room] = [yOf(index + 0.5), Math.min(12, box.row - 3), box.left - 10];
  const isBold = isBottleneck || isChosen(row);
  const [scale, aside] = [size * (isBold ? 1.15 : 1), note ? widthOf(note) * 12 + 4 : 0];
  const hasNote = room - aside >= Math.min(80, widthOf(name) * scale);
  if (isChosen(row)) paint(theme.chosen, 0, yOf(index), box.left - 4, box.row);
  font(size, isBold ? 700 : 400);
  const label = shortened(name, scale, hasNote ? room - aside : room);
  row.isShortened = label !== name;
  write(label, 2, y, isLate && !hasNote ? theme.late : theme.ink);
  font(Math.min(11, size), isBottleneck ? 700 : 400);
  if (hasNote) write(note, box.left - 8, y, isLate ? theme.late : theme.muted, "right");
  paint(theme.grid, 0, Math.round(yOf(index + 1)) - 0.5, box.left + box.width, 1);
}
