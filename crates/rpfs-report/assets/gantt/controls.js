// What the reader can do: point, zoom, follow, find, and choose the rows and the colours.
const [frame, tip, status, finder, lateBox, foldBox, chainBox] = ["view", "tip", "status", "find", "late", "fold", "chain"].map(byId);
const tableRows = [...document.querySelectorAll("#jobs tbody tr")];
const isWhole = () => view.to - view.from >= (view.whole[1] - view.whole[0]) * 0.999999;

// The chart takes what is left of the window. Rows that do not fit scroll under its axis.
function layOut() {
  makeRows();
  const top = frame.getBoundingClientRect().top + window.scrollY;
  const room = Math.max(280, window.innerHeight - top - byId("legend").offsetHeight - 20) - box.top;
  const [least, most] = state.byJob ? [18, 36] : [14, 84];
  box.row = Math.max(least, Math.min(most, Math.floor(room / rows.length)));
  box.height = box.top + Math.min(room, rows.length * box.row);
  frame.style.height = canvas.style.height = `${box.height}px`;
  byId("overflow").style.height = `${box.top + rows.length * box.row - box.height}px`;
  box.scroll = frame.scrollTop;
  canvas.width = canvas.clientWidth * window.devicePixelRatio;
  canvas.height = box.height * window.devicePixelRatio;
  pen.scale(window.devicePixelRatio, window.devicePixelRatio);
  pen.textBaseline = "middle";
  const widest = (key) => (state.byJob ? jobs : lanes).reduce((most, it) => Math.max(most, widthOf(it[key])), 0);
  box.left = Math.min(Math.ceil(18 + 13.5 * widest("label") + 12 * widest("note")), canvas.clientWidth / 2);
  box.width = Math.max(1, canvas.clientWidth - box.left - 2);
  update();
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

function show(from, span) {
  const [first, last] = view.whole;
  span = Math.min(span, last - first);
  view.from = Math.max(first, Math.min(from, last - span));
  view.to = view.from + span;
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

function follow(job) {
  tableRows[state.followed]?.classList.remove("followed");
  tableRows[job]?.classList.add("followed");
  state.followed = job;
  update();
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
  frame.scrollIntoView({ block: "nearest" });
}

// A job is found by its name, its product or any other of the planner's columns.
const plain = (text) => text.normalize("NFD").replace(/\p{Mn}/gu, "").toLowerCase();
const texts = jobs.map((job) => plain([job.name, ...job.details].join("\n")));
let chosenKey = null;

function find() {
  const words = plain(finder.value).split(/\s+/).filter(Boolean);
  const fits = (job) =>
    words.every((word) => texts[job].includes(word)) &&
    (!lateBox?.checked || jobs[job].isLate) &&
    (chosenKey === null || state.scheme.of[job] === chosenKey);
  const isLooking = words.length > 0 || lateBox?.checked || chosenKey !== null;
  state.found = isLooking ? new Set([...jobs.keys()].filter(fits)) : null;
  state.hovered = null;
  tableRows.forEach((row, job) => (row.hidden = state.found?.has(job) === false));
  document.querySelectorAll("#keys button").forEach((it, key) => it.setAttribute("aria-pressed", key === chosenKey));
  layOut();
  if (state.found?.size === 1) goTo([...state.found][0]);
  else follow(null);
}

function forget() {
  [finder.value, chosenKey] = ["", null];
  if (lateBox) lateBox.checked = false;
  find();
}

function colourBy(scheme) {
  const isChosen = chosenKey !== null;
  [state.scheme, chosenKey] = [scheme, null];
  const chip = ({ name, shades }, key) => {
    const it = document.createElement(scheme.isByLane ? "span" : "button");
    const swatch = document.createElement("i");
    swatch.style.background = shades[0][0];
    it.append(swatch, Object.assign(document.createElement("bdi"), { textContent: name }));
    if (!scheme.isByLane) it.addEventListener("click", () => ((chosenKey = key === chosenKey ? null : key), find()));
    return it;
  };
  byId("keys").replaceChildren(...(scheme.keys.length <= 24 ? scheme.keys.map(chip) : []));
  document.body.classList.toggle("marks-late", scheme.marksLate);
  if (isChosen) find();
  else layOut();
}

function whyIdle(lane, ticks) {
  const holds = ([from, to], moment) => from <= moment && moment < to;
  const down = breakdowns.filter(hasLane(lane)).find((it) => holds(it.span, ticks));
  if (down) return `${lanes[lane].name} is down\n${down.span.map(when).join(" to ")}`;
  const band = bands.find(hasLane(lane));
  if (band?.overtime.some((span) => holds(span, ticks))) return `${lanes[lane].name} has overtime`;
  if (!band?.spans.some((span) => holds(span, ticks % band.period))) return null;
  return `${lanes[lane].name} is ${lane >= plant?.firstOperator ? "off" : "closed"}`;
}

// What is under the pointer: an operation, a job, or the reason for an idle lane.
function target({ offsetX: x, offsetY: y }) {
  if (y < box.top) {
    const job = jobsWithDiamonds().findLast((it) => Math.abs(xOf(jobs[it].due) - x) < 7);
    return job === undefined || y < box.top - 16 || x < box.left ? null : { job };
  }
  if (!rows[rowAt(y)]) return null;
  const { operations, lane, job } = rows[rowAt(y)];
  const operation = operations[countWhile(operations, (it) => endOf(it) < timeAt(x))];
  if (x >= box.left && starts[operation] <= timeAt(x + 1)) {
    const [[top, height], [place, count]] = [sliceOf(operation), state.byJob ? [0, 1] : shareOf(operation)];
    const hit = operation + Math.max(-place, Math.min(Math.floor((y - top) / height), count - 1 - place));
    return { job: jobOf(hit), operation: hit };
  }
  if (state.byJob) return { job };
  const text = x < box.left ? null : whyIdle(lane, timeAt(x));
  return text ? { text } : null;
}

function describeStep(operation) {
  const both = [lanes[laneOf(operation)], lanes[plant.partners[operation]]];
  const [machine, operator] = isOnOperator(operation) ? both.reverse() : both;
  const label = plant.labels[operation] && ` (${plant.labels[operation]})`;
  const lines = [`Step ${plant.steps[operation] + 1}${label} on ${machine.name}${operator ? ` with ${operator.name}` : ""}`];
  const [place, count] = shareOf(operation);
  const others = Array.from({ length: count }, (_, at) => operation - place + at).filter((it) => it !== operation);
  if (count > 1) lines.push(`In one run with ${others.slice(0, 8).map((it) => jobs[jobOf(it)].name).join(", ")}${count > 9 ? ", …" : ""}`);
  return [...lines, ...(overruns.get(operation) ?? []).map((text) => `Overrun: ${text}`)];
}

function describe({ job: index, operation, text }) {
  if (text) return text;
  const job = jobs[index];
  const lines = [job.name, ...job.details.map((it, at) => it && `${data.columns[at]}: ${it}`).filter(Boolean).slice(0, 6)];
  if (operation !== undefined) {
    const step = data.saysLevels ? `Level ${levelOf(operation) + 1}` : `Step ${routes[index].indexOf(operation) + 1} of ${routes[index].length}`;
    lines.push(...(plant ? describeStep(operation) : [`${step} on ${lanes[laneOf(operation)].name}`]));
    lines.push(`${when(starts[operation])} to ${when(endOf(operation))} (${amount(lengths[operation])})`);
    if (paused.has(operation)) lines.push(`Paused for ${amount(lengths[operation] - paused.get(operation).work)} of that`);
    if (setups?.[operation]) lines.push(`After a setup of ${amount(setups[operation])}`);
    if (onChain.has(operation)) lines.push("On the critical chain");
  }
  lines.push(`Completes ${when(job.completion)}${job.due === null ? "" : `, due ${when(job.due)}: ${job.note}`}`);
  if (job.change) lines.push(`Against the earlier plan: ${job.change}`);
  return lines.join("\n");
}

function hover(hit, event) {
  tip.hidden = !hit;
  if (hit) {
    tip.textContent = describe(hit);
    tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, window.innerWidth - tip.offsetWidth - 20))}px`;
    const fitsBelow = event.clientY + tip.offsetHeight + 20 < window.innerHeight;
    tip.style.top = `${fitsBelow ? event.clientY + 16 : event.clientY - tip.offsetHeight - 8}px`;
  }
  if ((hit?.operation ?? null) !== state.hovered) {
    state.hovered = hit?.operation ?? null;
    draw();
  }
}

let drag = null;
canvas.addEventListener("pointerdown", (event) => {
  drag = { x: event.offsetX, hasMoved: false };
  canvas.setPointerCapture(event.pointerId);
});
canvas.addEventListener("pointermove", (event) => {
  if (drag && (drag.hasMoved || Math.abs(event.offsetX - drag.x) > 3)) {
    pan(placeAt(drag.x) - placeAt(event.offsetX));
    drag = { x: event.offsetX, hasMoved: true };
  }
  hover(drag?.hasMoved ? null : target(event), event);
});
canvas.addEventListener("pointerup", (event) => {
  const job = target(event)?.job ?? null;
  if (drag && !drag.hasMoved) follow(job === state.followed ? null : job);
  drag = null;
});
canvas.addEventListener("pointercancel", () => (drag = null));
canvas.addEventListener("pointerleave", () => hover(null));
canvas.addEventListener("wheel", (event) => {
  const isSideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
  // Rows that do not fit take the wheel. So does the page, with nothing left to zoom out of.
  const scrolls = frame.scrollHeight > frame.clientHeight + 1 || (event.deltaY > 0 && isWhole());
  if (scrolls && !isSideways && !event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  if (isSideways) pan(placeAt(event.deltaX) - placeAt(0));
  else zoom(Math.exp(event.deltaY * (event.deltaMode ? 0.06 : 0.002)), placeAt(event.offsetX));
}, { passive: false });
frame.addEventListener("scroll", () => {
  box.scroll = frame.scrollTop;
  hover(null);
  draw();
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") return forget();
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("#find, select, [type=radio]")) return;
  const step = (view.to - view.from) / 8;
  const action = {
    "+": () => zoom(0.5),
    "=": () => zoom(0.5),
    "-": () => zoom(2),
    "/": () => finder.focus(),
    ArrowLeft: () => pan(-step),
    ArrowRight: () => pan(step),
    Enter: event.target.matches("[data-job]") && (() => event.target.click()),
  }[event.key];
  if (action) {
    event.preventDefault();
    action();
  }
});
document.addEventListener("click", (event) => {
  const job = event.target.closest("[data-job]")?.dataset.job;
  if (job === undefined) return;
  if (Number(job) === state.followed) follow(null);
  else goTo(Number(job));
});
finder.addEventListener("input", find);
// Enter takes the job of just that name, and from there each next one that is found.
finder.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !state.found?.size) return;
  const found = [...state.found];
  const named = found.find((job) => plain(jobs[job].name) === plain(finder.value.trim()));
  goTo(state.followed === null ? (named ?? found[0]) : found[(found.indexOf(state.followed) + 1) % found.length]);
});

const on = (id, kind, action) => byId(id)?.addEventListener(kind, action);
on("late", "change", find);
on("rows", "change", () => {
  [state.byJob, state.hovered, frame.scrollTop] = [byId("by-job").checked, null, 0];
  document.body.classList.toggle("by-job", state.byJob);
  layOut();
  if (state.followed !== null && state.byJob) goTo(state.followed);
});
on("colour", "change", (event) => colourBy(data.schemes[event.target.selectedIndex]));
on("fold", "change", () => {
  const times = shownTimes();
  fold(foldBox.checked);
  showTimes(...times);
});
on("chain", "change", () => ((state.showsChain = chainBox.checked), update()));
on("zoom-in", "click", () => zoom(0.5));
on("zoom-out", "click", () => zoom(2));
on("day", "click", () => showPeriod(DAY));
on("week", "click", () => showPeriod(7 * DAY));
on("reset", "click", () => show(-Infinity, Infinity));
window.addEventListener("resize", layOut);

fold(foldBox?.checked);
[view.from, view.to] = view.whole;
colourBy(state.scheme);
