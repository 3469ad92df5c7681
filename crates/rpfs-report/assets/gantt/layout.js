// The size of the chart, and the line of text over it.
const [frame, tip, status] = ["view", "tip", "status"].map(byId);
const isWhole = () => view.to - view.from >= (view.whole[1] - view.whole[0]) * 0.999999;

// The names take what they need, up to two fifths of the width.
function sizeCanvas(width, height, scale) {
  Object.assign(canvas, { width: width * scale, height: height * scale });
  pen.scale(scale, scale);
  pen.textBaseline = "middle";
  const widest = (key) => (state.byJob ? jobs : lanes).reduce((most, it) => Math.max(most, widthOf(it[key])), 0);
  const left = Math.min(Math.ceil(18 + 13.8 * widest("name") + 12 * widest("note")), Math.floor(width * 0.4), 320);
  Object.assign(box, { whole: width, height, left, width: Math.max(1, width - left - 2) });
}

// The chart takes what is left of the window, or on a phone a window of its own. Rows that do not
// fit scroll under its axis.
function layOut() {
  makeRows();
  hideTip();
  if (frame.clientWidth === 0) return;
  const isSmall = Math.min(window.innerWidth, window.innerHeight) <= 700;
  const top = isSmall ? 0 : frame.getBoundingClientRect().top + window.scrollY;
  const room = Math.max(280, window.innerHeight - top - byId("legend").offsetHeight - 20) - box.top;
  const [least, most] = window.innerWidth <= 700 ? [24, 44] : state.byJob ? [18, 36] : [14, 84];
  box.row = Math.max(least, Math.min(most, Math.floor(room / rows.length)));
  const height = box.top + Math.min(room, rows.length * box.row);
  frame.style.height = canvas.style.height = `${height}px`;
  byId("overflow").style.height = `${box.top + rows.length * box.row - height}px`;
  box.scroll = frame.scrollTop;
  sizeCanvas(canvas.clientWidth, height, window.devicePixelRatio);
  update();
}

// What it said is no longer under the pointer.
function hideTip() {
  [tip.hidden, state.hovered] = [true, null];
}

function scrollToRow(row) {
  const hidden = Math.max(0, yOf(row + 1) - box.height) + Math.min(0, yOf(row) - box.top);
  frame.scrollTop += hidden;
  box.scroll = frame.scrollTop;
}

function update() {
  draw();
  const parts = [];
  if (state.found) parts.push(`${state.found.size} of ${jobs.length} found`);
  if (state.followed !== null) parts.push(`Following ${jobs[state.followed].name}`);
  if (state.showsChain) parts.push(`${data.chain.length} operations lead to the end of ${jobs[jobOf(data.chain.at(-1))].name}`);
  if (!isWhole()) parts.push(`Showing ${shownTimes().map((it) => when(Math.round(it))).join(" to ")}`);
  status.textContent = status.title = parts.join(" · ");
}
