// The list of the steps of one job, machine or station, at the foot of the window.
const [sheet, stationBox] = ["steps", "station"].map(byId);
// More rows than this would make the page slow.
const MOST_STEPS = 2000;

function element(name, ...children) {
  const it = document.createElement(name);
  it.append(...children);
  return it;
}

const COLUMNS = {
  Step: (it) => plant?.numbers[it] ?? String(routes[jobOf(it)].indexOf(it) + 1),
  Order: (it) => jobs[jobOf(it)].name,
  Machine: (it) => lanesOf(it)[0].name,
  Start: (it) => when(starts[it]),
  End: (it) => when(endOf(it)),
  Work: (it) => amount(paused.get(it)?.work ?? lengths[it]),
  Setup: (it) => (setups?.[it] ? amount(setups[it]) : ""),
  Operator: (it) => lanesOf(it)[1]?.name ?? "",
  Description: (it) => plant?.labels[it] ?? "",
  "In one run with": runMates,
};

// Without the column `known`, which the title has, and without empty ones.
function stepTable(operations, known) {
  const all = Object.entries(COLUMNS).map(([label, text]) => ({ label, texts: operations.map(text) }));
  const columns = all.filter(({ label, texts }) => label !== known && texts.some(Boolean));
  const cell = ({ label, texts }, at) => {
    const it = element("td", ...(texts[at] ? [element("bdi", texts[at])] : []));
    it.dataset.label = label;
    return it;
  };
  const body = operations.map((_, at) => element("tr", ...columns.map((column) => cell(column, at))));
  return element("table", element("thead", element("tr", ...columns.map(({ label }) => element("th", label)))), element("tbody", ...body));
}

function listSteps(title, lead, operations, known, notes) {
  // A long list begins where the chart does.
  const isLong = operations.length > MOST_STEPS;
  const shown = isLong ? operations.filter((it) => endOf(it) >= shownTimes()[0]).slice(0, MOST_STEPS) : operations;
  const cut = isLong && `${shown.length} of ${operations.length} steps, from the left of the chart on. Move it and pick again for others.`;
  byId("steps-title").replaceChildren(element("bdi", title));
  const paragraphs = (texts) => texts.filter(Boolean).map((it) => element("p", it));
  byId("steps-body").replaceChildren(...paragraphs([lead, cut]), stepTable(shown, known), ...paragraphs(notes));
  sheet.hidden = false;
  byId("steps-body").scrollTop = 0;
}

// At most one job is followed, or some lanes are picked.
function choose(job, picked) {
  tableRows[state.followed]?.classList.remove("followed");
  tableRows[job]?.classList.add("followed");
  Object.assign(state, { followed: job, picked });
  stationBox.selectedIndex = picked.length > 0 ? lanes[picked[0]].station + 1 : 0;
  if (job === null && picked.length === 0) {
    if (sheet.contains(document.activeElement)) returnFocus();
    sheet.hidden = true;
  }
  update();
}

function follow(job) {
  choose(job, []);
  if (job === null) return;
  const details = jobs[job].details.map((it, at) => it && `${data.columns[at]}: ${it}`).filter(Boolean);
  const why = document.querySelector(`#why [data-job="${job}"] .account`)?.textContent;
  listSteps(jobs[job].name, outlook(jobs[job]), routes[job], "Order", [details.join(" · "), why]);
}

function pickLanes(title, picked) {
  choose(null, picked);
  const operations = picked.flatMap((lane) => [...onLane[lane]]).sort((a, b) => starts[a] - starts[b] || a - b);
  const down = picked.flatMap((lane) => breakdowns.filter(hasLane(lane)).map((it) => `${lanes[lane].name} is down: ${downText(it)}`));
  const own = picked[0] >= plant?.firstOperator ? "Operator" : "Machine";
  // A few down times lead the list, and many follow it.
  const lead = down.splice(0, down.length <= 3 ? 3 : 0).join(". ");
  listSteps(title, lead, operations, picked.length === 1 && own, [operations.length === 0 && "It has no work.", ...down]);
}

const pickLane = (lane) => pickLanes(lanes[lane].name, [lane]);

function pickStation(station) {
  const picked = [...lanes.keys()].filter((lane) => lanes[lane].station === station);
  if (!state.byJob) scrollToRow(picked[0]);
  pickLanes(data.stations[station], picked);
}
