// The controls over the chart and the rows of the tables. The page starts at the end of this file.
const [foldBox, chainBox] = ["fold", "chain"].map(byId);

function pickRow({ dataset }) {
  if (dataset.station !== undefined) pickStation(Number(dataset.station));
  else goTo(Number(dataset.job));
}

document.addEventListener("click", (event) => {
  const row = event.target.closest(ROWS);
  if (!row) return;
  if (Number(row.dataset.job) === state.followed) return follow(null);
  pickRow(row);
  frame.scrollIntoView({ block: "nearest" });
});

const on = (id, kind, action) => byId(id)?.addEventListener(kind, action);
on("find", "input", find);
on("station", "change", () => (stationBox.selectedIndex > 0 ? pickStation(stationBox.selectedIndex - 1) : follow(null)));
on("close", "click", () => follow(null));
on("late", "change", find);
on("rows", "change", () => {
  [state.byJob, frame.scrollTop] = [byId("by-job").checked, 0];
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

takeTheme();
fold(foldBox?.checked);
[view.from, view.to] = view.whole;
colourBy(state.scheme);
