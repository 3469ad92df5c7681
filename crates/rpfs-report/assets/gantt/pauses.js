// Closed hours and down times.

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
    cover(theme.closed, area, [area.from, area.to]);
    pen.globalAlpha = 1;
  } else if (spans.length > 0) {
    for (let index = 0; index <= last - first; index++) {
      const begins = (first + index) * period;
      for (const span of spans) {
        const to = begins + span[1];
        let from = begins + span[0];
        for (const extra of overtime.filter((it) => it[0] < to && it[1] > begins + span[0])) {
          if (extra[0] > from) cover(theme.closed, area, [from, extra[0]]);
          from = extra[1];
        }
        if (from < to) cover(theme.closed, area, [from, to]);
      }
    }
  }
}

function drawReason({ top, span, reason }) {
  const [left, right] = span.map((time) => within(xOf(time)));
  const text = right - left > 30 ? shortened(reason, 10, right - left - 8) : "";
  if (!text) return;
  const [x, y, width] = [(left + right) / 2, yOf(top) + Math.min(box.row / 2, 10), widthOf(text) * 10 + 4];
  paint(theme.alarm, x - width / 2, y - 6, width, 12);
  font(10);
  write(text, x, y, theme.ink, "center");
}

// They are painted over the bars, and a thin line then joins what they cut. A job's row has those
// of the whole shop, and those in which its own work pauses.
function drawPauses(shown, all) {
  const cut = shown.filter((operation) => paused.has(operation));
  if (state.byJob) {
    data.closed.forEach((span) => cover(theme.closed, all, span));
    for (const operation of cut) {
      const [top, isOwn] = [rowOf(operation), hasLane(laneOf(operation))];
      const area = { top, bottom: top + 1, from: Math.max(starts[operation], all.from), to: Math.min(endOf(operation), all.to) };
      bands.filter(isOwn).forEach((band) => drawClosed(band, area));
      breakdowns.filter(isOwn).forEach(({ span }) => cover(theme.hatching, area, span));
    }
  } else {
    bands.forEach((band) => drawClosed(band, { ...all, top: band.top, bottom: band.bottom }));
    breakdowns.forEach(({ top, bottom, span }) => cover(theme.hatching, { ...all, top, bottom }, span));
    breakdowns.filter((it) => it.reason).forEach(drawReason);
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
