// The keyboard. A table is one stop of Tab, and up and down move within it.
const ROWS = "tr[data-job], tr[data-station]";
const shownRows = (table) => [...table.querySelectorAll(ROWS)].filter((it) => !it.hidden);
let opener = null;

// Makes one row the table's stop: the one that has the focus, or else the first.
function offerRows(table) {
  const all = shownRows(table);
  const stop = all.find((it) => it === document.activeElement) ?? all[0];
  all.forEach((it) => (it.tabIndex = it === stop ? 0 : -1));
}

function moveInTable(row, by) {
  const all = shownRows(row.parentNode);
  all[Math.max(0, Math.min(all.indexOf(row) + by, all.length - 1))].focus();
  offerRows(row.parentNode);
}

function moveInChart(by) {
  const at = rows.findIndex(isChosen);
  const row = at < 0 ? 0 : Math.max(0, Math.min(at + by, rows.length - 1));
  if (!rows[row]) return;
  scrollToRow(row);
  if (state.byJob) follow(rows[row].job);
  else pickLane(rows[row].lane);
}

// The list takes the focus, so that it can be scrolled, and gives it back when it closes.
function enterList() {
  if (sheet.hidden) return;
  opener = document.activeElement;
  byId("steps-body").focus({ preventScroll: true });
}

function returnFocus() {
  const back = opener?.checkVisibility() ? opener : canvas;
  back.focus({ preventScroll: back === canvas });
  opener = null;
}

function actionsOn(element) {
  const steps = { ArrowUp: -1, ArrowDown: 1, Home: -Infinity, End: Infinity };
  const moves = (move) => Object.fromEntries(Object.entries(steps).map(([key, by]) => [key, () => move(by)]));
  if (element === finder) return { Enter: findNext };
  if (element.matches("select, [type=radio]")) return {};
  const step = (view.to - view.from) / 8;
  const open = () => (pickRow(element), enterList());
  return {
    "+": () => zoom(0.5),
    "=": () => zoom(0.5),
    "-": () => zoom(2),
    "/": () => finder.focus(),
    ArrowLeft: () => pan(-step),
    ArrowRight: () => pan(step),
    ...(element === canvas && { ...moves(moveInChart), Enter: enterList }),
    ...(element.matches(ROWS) && { ...moves((by) => moveInTable(element, by)), Enter: open, " ": open }),
  };
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    forget();
    return show(-Infinity, Infinity);
  }
  const action = !event.ctrlKey && !event.metaKey && !event.altKey && actionsOn(event.target)[event.key];
  if (action) {
    event.preventDefault();
    action();
  }
});
document.querySelectorAll("table").forEach(offerRows);
