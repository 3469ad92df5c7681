// Finding jobs by their name, their product or any other of the planner's columns, or their colour.
const [finder, lateBox] = ["find", "late"].map(byId);
const tableRows = [...document.querySelectorAll("#jobs tbody tr")];

// Arabic and Persian keyboards have their own yeh, kaf and digits, and differ in what joins letters.
const plain = (text) =>
  text
    .normalize("NFKD")
    .replace(/[\p{Mn}\p{Cf}\u0640]/gu, "")
    .replace(/[\u064a\u0649]/g, "\u06cc")
    .replace(/\u0643/g, "\u06a9")
    .replace(/[\u0660-\u0669\u06f0-\u06f9]/g, (digit) => digit.charCodeAt(0) % 16)
    .toLowerCase();
const plainNames = jobs.map((job) => plain(job.name));
const texts = jobs.map((job) => plain([job.name, ...job.details].join("\n")));
let chosenKey = null;
let lifted = null;

// Puts a job's row at the top of the table, and the one that was there back.
function lift(job) {
  const body = tableRows[0].parentNode;
  if (job === lifted) return;
  if (lifted !== null) body.insertBefore(tableRows[lifted], tableRows[lifted + 1] ?? null);
  if (job !== null) body.prepend(tableRows[job]);
  lifted = job;
}

// The job of just that name comes first, and is followed.
function find() {
  const [sought, focused] = [plain(finder.value).trim(), document.activeElement];
  const words = sought.split(/\s+/).filter(Boolean);
  const fits = (job) =>
    words.every((word) => texts[job].includes(word)) &&
    (!lateBox?.checked || jobs[job].isLate) &&
    (chosenKey === null || state.scheme.of[job] === chosenKey);
  const found = [...jobs.keys()].filter(fits);
  const named = found.find((job) => plainNames[job] === sought) ?? null;
  const isLooking = words.length > 0 || lateBox?.checked || chosenKey !== null;
  state.found = isLooking ? new Set(named === null ? found : [named, ...found]) : null;
  tableRows.forEach((row, job) => (row.hidden = state.found?.has(job) === false));
  lift(named);
  offerRows(byId("jobs"));
  focused?.focus({ preventScroll: true });
  document.querySelectorAll("#keys button").forEach((it, key) => it.setAttribute("aria-pressed", key === chosenKey));
  layOut();
  if (named !== null || state.found?.size === 1) goTo([...state.found][0]);
  else follow(null);
}

// Each next one that is found.
function findNext() {
  const found = [...(state.found ?? [])];
  if (found.length > 0) goTo(found[(found.indexOf(state.followed) + 1) % found.length]);
}

function forget() {
  [finder.value, chosenKey] = ["", null];
  if (lateBox) lateBox.checked = false;
  find();
}

function colourBy(scheme) {
  const wasChosen = chosenKey !== null;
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
  if (wasChosen) find();
  else layOut();
}
