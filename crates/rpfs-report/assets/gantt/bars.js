// The bars of operations, and their labels.

// A fill, and the ink that shows on it.
function colourOf(operation) {
  const { keys, of, isByLane } = state.scheme;
  const { shades } = keys[of[isByLane ? laneOf(operation) : jobOf(operation)]];
  return shades[levelOf(operation) % shades.length];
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
  const names = state.byJob ? [lanes[laneOf(operation)].name] : job.labels;
  for (const text of names) {
    if (widthOf(text) * size + 5 < width) {
      const isTwoLines = !state.byJob && job.lot && height > 32 && widthOf(job.lot) * 10 + 5 < width;
      font(size);
      write(text, x, isTwoLines ? y - 6 : y + 0.5, ink, "center");
      if (!isTwoLines) return;
      font(10);
      return write(job.lot, x, y + 8, ink, "center");
    }
    const upright = Math.min(11, Math.floor(width + 0.5), Math.floor((height - 4) / widthOf(text)));
    if (upright >= (text === names.at(-1) ? 8 : 9) && height > 24) {
      pen.save();
      pen.transform(0, -1, 1, 0, x + 0.5, y);
      font(upright);
      write(text, 0, 0, ink, "center");
      return pen.restore();
    }
  }
  if (width < 34) return;
  font(size);
  write(shortened(names.at(-1), size, width - 5), x, y + 0.5, ink, "center");
}

// A bar that was looked for is never too thin to see.
function drawBar(operation, least) {
  const [x, y, pad] = [within(xOf(starts[operation])), yOf(rowOf(operation)), padding()];
  const full = within(xOf(endOf(operation))) - x;
  const width = full > 4 ? full - 1 : Math.max(full, least);
  if (setups?.[operation] && !state.byJob) {
    const from = within(xOf(starts[operation] - data.leads[operation]));
    paint(theme.muted, from, y + box.row / 2 - pad / 2 - 1, x - from, pad + 2);
  }
  const [top, height] = sliceOf(operation);
  paint(colourOf(operation)[0], x, top, width, height < box.row - 2 * pad && height > 3 ? height - 1 : height);
  if (jobs[jobOf(operation)].isLate && state.scheme.marksLate && !state.byJob) {
    paint(theme.late, x, y + box.row - pad + 1, width, Math.min(3, pad - 1));
  }
  if (!paused.has(operation)) drawLabel(operation, x, x + full);
}
