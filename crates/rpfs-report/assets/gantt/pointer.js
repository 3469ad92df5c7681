// The mouse and the fingers on the chart.
function hover(hit, event) {
  tip.textContent = hit ? describe(hit) : "";
  tip.hidden = !tip.textContent;
  if (hit) {
    tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, window.innerWidth - tip.offsetWidth - 20))}px`;
    const fitsBelow = event.clientY + tip.offsetHeight + 20 < window.innerHeight;
    tip.style.top = `${fitsBelow ? event.clientY + 16 : event.clientY - tip.offsetHeight - 8}px`;
  }
  if ((hit?.operation ?? null) !== state.hovered) {
    state.hovered = hit?.operation ?? null;
    draw();
  }
}

// By pointer that is down: where it is. One moves the chart, and two zoom it too.
const held = new Map();
let hasMoved = false;
const middle = () => [...held.values()].reduce((sum, it) => sum + it.x / held.size, 0);
const spread = () => {
  const [one, other] = held.values();
  return other ? Math.max(10, Math.hypot(one.x - other.x, one.y - other.y)) : 1;
};

canvas.addEventListener("pointerdown", (event) => {
  if (event.isPrimary) held.clear();
  held.set(event.pointerId, { x: event.offsetX, y: event.offsetY });
  hasMoved = held.size > 1;
  canvas.setPointerCapture(event.pointerId);
});
canvas.addEventListener("pointermove", (event) => {
  const last = held.get(event.pointerId);
  hasMoved ||= Math.abs(event.offsetX - last?.x) > (event.pointerType === "touch" ? 8 : 3);
  if (!last || !hasMoved) return hover(target(event), event);
  const [place, before] = [placeAt(middle()), spread()];
  held.set(event.pointerId, { x: event.offsetX, y: event.offsetY });
  if (held.size > 1) zoom(before / spread(), place);
  pan(place - placeAt(middle()));
});
canvas.addEventListener("pointerup", (event) => {
  if (!held.delete(event.pointerId) || hasMoved) return;
  const hit = target(event);
  if (hit?.lane !== undefined) pickLane(hit.lane);
  else follow(hit?.job === state.followed ? null : (hit?.job ?? null));
  // A finger cannot point, so its tap also says what nothing else would: why a lane is idle.
  if (event.pointerType !== "touch" || sheet.hidden) hover(hit, event);
  else hover(null);
});
// The list may have opened under the finger, and must not take the click that follows a tap.
canvas.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());
canvas.addEventListener("pointercancel", (event) => held.delete(event.pointerId));
canvas.addEventListener("pointerleave", (event) => event.pointerType === "touch" || hover(null));
window.addEventListener("scroll", () => hover(null));
document.addEventListener("pointerdown", (event) => event.target === canvas || hover(null));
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
