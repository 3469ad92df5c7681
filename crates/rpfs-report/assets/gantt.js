// Draws the schedule in #view's data and lets the reader explore it.
// Names reach the page only through textContent and fillText, so they are never markup.
"use strict";
(() => {
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("view").dataset.schedule);
  const { jobs, lanes, firsts, starts, lengths, setups } = data;
  const [canvas, tip, status, chainBox] = ["chart", "tip", "status", "chain"].map(byId);
  const rows = [...document.querySelectorAll("#jobs tbody tr")];
  const pen = canvas.getContext("2d");
  const [INK, MUTED, GRID, LATE, CLOSED] = ["#1f2328", "#59636e", "#dfe3e8", "#cf222e", "#e4e7eb"];

  // Times are in ticks. An operation is an index: by lane, and on each in the order of time.
  const ticksPerUnit = 10 ** data.decimals;
  const extent = data.extent * ticksPerUnit * 1.01;
  const laneOfEach = new Int32Array(starts.length);
  lanes.forEach((_, lane) => laneOfEach.fill(lane, firsts[lane], firsts[lane + 1]));
  const positionOf = (operation) => data.positions[operation];
  const levelOf = (operation) => data.levels[operation];
  const laneOf = (operation) => laneOfEach[operation];
  const endOf = (operation) => starts[operation] + lengths[operation];
  const completionOf = (position) => jobs[position].completion;
  const onChain = new Set(data.chain);
  const paused = new Map(data.paused);
  const inTicks = (span) => span.map((time) => Math.round(time * ticksPerUnit));
  const shifts = data.shifts.map((it) => ({ ...it, period: inTicks([it.period])[0], spans: it.spans.map(inTicks) }));
  const bands = data.bands.map(([top, bottom, entry]) => ({ top, bottom, ...shifts[entry] }));
  const breakdowns = data.down.map(([top, bottom, span]) => ({ top, bottom, span: inTicks(span) }));

  const number = (ticks) => String(Number((ticks / ticksPerUnit).toFixed(3)));
  const amount = (ticks) => number(ticks) + (data.unit ? ` ${data.unit}` : "");
  function date(ticks) {
    const moment = new Date(Date.parse(`${data.origin}Z`) + (ticks / ticksPerUnit) * data.unitSeconds * 1000);
    return Number.isNaN(moment.getTime()) ? "" : moment.toISOString().slice(0, 16).replace("T", " ");
  }
  const when = (ticks) => (data.origin ? date(ticks) : number(ticks));

  const view = { from: 0, to: extent, followed: null, route: [], hovered: null };
  const box = { left: 0, top: data.origin ? 56 : 44, width: 0, row: 0 };
  const xOf = (ticks) => box.left + ((ticks - view.from) / (view.to - view.from)) * box.width;
  const timeAt = (x) => view.from + ((x - box.left) / box.width) * (view.to - view.from);
  const yOf = (lane) => box.top + lane * box.row;

  function layOut() {
    const room = window.innerHeight - canvas.getBoundingClientRect().top - window.scrollY - box.top - 70;
    box.row = Math.max(11, Math.min(56, Math.floor(room / lanes.length)));
    const height = yOf(lanes.length) + 4;
    canvas.style.height = `${height}px`;
    // Browsers refuse a canvas much over 16,000 pixels high.
    const density = Math.min(window.devicePixelRatio, 16000 / height);
    canvas.width = canvas.clientWidth * density;
    canvas.height = height * density;
    pen.scale(density, density);
    pen.font = `${Math.min(12, box.row - 1)}px system-ui, sans-serif`;
    pen.textBaseline = "middle";
    box.left = 12 + data.labels.reduce((most, name) => Math.max(most, pen.measureText(name).width), 24);
    box.width = Math.max(1, canvas.clientWidth - box.left - 4);
    draw();
  }

  // The first operation on a lane that ends at `ticks` or later.
  function firstEnding(lane, ticks) {
    let [low, high] = [firsts[lane], firsts[lane + 1]];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (endOf(middle) < ticks) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  function drawAxis() {
    const rough = ((view.to - view.from) / box.width) * (data.origin ? 130 : 80);
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = Math.max(1, [1, 2, 5, 10].map((it) => it * power).find((it) => it >= rough));
    pen.textAlign = "left";
    for (let index = Math.ceil(view.from / step); index * step <= view.to; index++) {
      const x = Math.round(xOf(index * step));
      pen.fillStyle = GRID;
      pen.fillRect(x, 2, 1, yOf(lanes.length));
      pen.fillStyle = MUTED;
      // Cut off at the edge, a label would show another number.
      const label = (text, y) => x + 4 + pen.measureText(text).width <= box.left + box.width && pen.fillText(text, x + 4, y);
      label(index === 0 ? amount(0) : number(index * step), 10);
      if (data.origin) label(date(index * step), 24);
    }
  }

  function isLit(operation) {
    const showsChain = chainBox?.checked;
    if (view.followed === null && !showsChain) return true;
    return positionOf(operation) === view.followed || (showsChain && onChain.has(operation));
  }

  function drawLabel(operation, x, width) {
    const job = jobs[positionOf(operation)];
    if (width > 14 && pen.measureText(job.name).width + 4 < width) {
      pen.fillStyle = job.inks[levelOf(operation) % 3];
      pen.fillText(job.name, x + width / 2, yOf(laneOf(operation) + 0.5));
    }
  }

  function drawBar(operation) {
    const job = jobs[positionOf(operation)];
    const shade = levelOf(operation) % 3;
    const [x, y] = [xOf(starts[operation]), yOf(laneOf(operation))];
    const [width, pad] = [xOf(endOf(operation)) - x, Math.round(box.row * 0.1)];
    pen.globalAlpha = isLit(operation) ? 1 : 0.15;
    if (setups?.[operation]) {
      const from = xOf(starts[operation] - data.leads[operation]);
      pen.fillStyle = MUTED;
      pen.fillRect(from, y + box.row * 0.4, x - from, box.row * 0.2);
    }
    pen.fillStyle = job.fills[shade];
    pen.fillRect(x, y + pad, width > 4 ? width - 1 : width, box.row - 2 * pad);
    if (!paused.has(operation)) drawLabel(operation, x, width);
    if (operation === view.hovered) {
      pen.globalAlpha = 1;
      pen.strokeStyle = INK;
      pen.strokeRect(x, y + pad, width, box.row - 2 * pad);
    }
  }

  const hatching = (() => {
    const tile = Object.assign(document.createElement("canvas"), { width: 6, height: 6 });
    const brush = Object.assign(tile.getContext("2d"), { fillStyle: "#fdeced", strokeStyle: LATE, lineWidth: 0.7 });
    brush.fillRect(0, 0, 6, 6);
    brush.stroke(new Path2D("M-1 1l2 -2M0 6l6 -6M5 7l2 -2"));
    return pen.createPattern(tile, "repeat");
  })();

  function cover({ top, bottom }, from, to) {
    if (to <= view.from || from >= view.to) return;
    const [left, right] = [xOf(Math.max(from, view.from)), xOf(Math.min(to, view.to))];
    pen.fillRect(left, yOf(top), right - left, yOf(bottom) - yOf(top));
  }

  // Closed hours that are too fine to see become an even shade, so no horizon makes this slow.
  function drawClosed(band) {
    const { period, spans } = band;
    const [first, last] = [Math.floor(view.from / period), Math.floor(view.to / period)];
    const count = ((view.to - view.from) / period) * spans.length;
    pen.globalAlpha = count > box.width / 3 ? band.share * 0.6 : 1;
    if (count > box.width / 3) cover(band, view.from, view.to);
    else if (spans.length > 0) {
      for (let index = 0; index <= last - first; index++) {
        const begins = (first + index) * period;
        for (const [from, to] of spans) cover(band, begins + from, begins + to);
      }
    }
  }

  // They are painted over the bars, and a thin line then joins what they cut.
  function drawPauses() {
    pen.fillStyle = CLOSED;
    bands.forEach(drawClosed);
    pen.globalAlpha = 1;
    pen.fillStyle = hatching;
    breakdowns.forEach((it) => cover(it, ...it.span));
    for (const [operation, { from, to }] of paused) {
      const [left, right] = [Math.max(starts[operation], view.from), Math.min(endOf(operation), view.to)];
      if (left >= right) continue;
      pen.globalAlpha = isLit(operation) ? 1 : 0.15;
      pen.fillStyle = jobs[positionOf(operation)].fills[levelOf(operation) % 3];
      pen.fillRect(xOf(left), yOf(laneOf(operation) + 0.5) - 1, xOf(right) - xOf(left), 2);
      drawLabel(operation, xOf(from), xOf(to) - xOf(from));
    }
  }

  function drawNow() {
    pen.strokeStyle = INK;
    pen.lineWidth = 1.5;
    pen.setLineDash([5, 3]);
    pen.stroke(new Path2D(`M${xOf(data.now)} ${box.top - 4}V${yOf(lanes.length)}`));
    pen.setLineDash([]);
  }

  function drawPath(operations, colour) {
    pen.strokeStyle = colour;
    pen.lineWidth = 1.5;
    pen.beginPath();
    for (const operation of operations) {
      const y = yOf(laneOf(operation)) + box.row * 0.8;
      pen.lineTo(xOf(starts[operation]), y);
      pen.lineTo(xOf(endOf(operation)), y);
    }
    pen.stroke();
  }

  // The sort is stable, so within a level the machines keep their order.
  function routeOf(position) {
    const own = [...starts.keys()].filter((operation) => positionOf(operation) === position);
    return own.sort((a, b) => levelOf(a) - levelOf(b));
  }

  function drawDueDates() {
    jobs.forEach((job, position) => {
      if (job.due === null) return;
      const [x, y] = [xOf(job.due), box.top - 11];
      pen.globalAlpha = view.followed === null || view.followed === position ? 1 : 0.15;
      pen.fillStyle = job.fills[0];
      pen.strokeStyle = completionOf(position) > job.due ? LATE : "#fff";
      pen.lineWidth = 2;
      const diamond = new Path2D(`M${x} ${y - 7}l7 7 -7 7 -7 -7z`);
      pen.fill(diamond);
      pen.stroke(diamond);
      if (view.followed === position) pen.fillRect(x - 1, y, 2, yOf(lanes.length) - y);
    });
  }

  function draw() {
    pen.clearRect(0, 0, canvas.clientWidth, canvas.clientHeight);
    pen.fillStyle = INK;
    pen.textAlign = "right";
    data.labels.forEach((name, lane) => pen.fillText(name, box.left - 8, yOf(lane + 0.5)));
    pen.save();
    pen.beginPath();
    pen.rect(box.left, 0, box.width, canvas.clientHeight);
    pen.clip();
    drawAxis();
    pen.textAlign = "center";
    lanes.forEach((_, lane) => {
      for (let it = firstEnding(lane, view.from); it < firsts[lane + 1]; it++) {
        drawBar(it);
        if (starts[it] > view.to) break;
      }
    });
    drawPauses();
    pen.globalAlpha = 1;
    if (data.now !== null) drawNow();
    if (view.followed !== null) drawPath(view.route, INK);
    if (chainBox?.checked) drawPath(data.chain, LATE);
    drawDueDates();
    pen.restore();
    report();
  }

  function report() {
    const parts = [];
    if (view.followed !== null) parts.push(`Following ${jobs[view.followed].name}`);
    if (chainBox?.checked) {
      parts.push(`${data.chain.length} operations lead to the end of ${jobs[positionOf(data.chain.at(-1))].name}`);
    }
    if (view.to - view.from < extent) parts.push(`Showing ${when(Math.round(view.from))} to ${when(Math.round(view.to))}`);
    status.textContent = parts.join(" · ");
    rows.forEach((row, position) => row.classList.toggle("followed", position === view.followed));
  }

  function show(from, span) {
    view.from = Math.max(0, Math.min(from, extent - span));
    view.to = view.from + span;
    draw();
  }

  function zoom(factor, pivot = (view.from + view.to) / 2) {
    const before = view.to - view.from;
    const span = Math.min(extent, Math.max(before * factor, 2, extent / 1e7));
    show(pivot - ((pivot - view.from) * span) / before, span);
  }

  const pan = (ticks) => show(view.from + ticks, view.to - view.from);

  function follow(position) {
    view.followed = position === view.followed ? null : position;
    view.route = routeOf(view.followed);
    draw();
  }

  function whyIdle(lane, ticks) {
    const hasLane = (it) => it.top <= lane && lane < it.bottom;
    const holds = ([from, to], moment) => from <= moment && moment < to;
    const down = breakdowns.find((it) => hasLane(it) && holds(it.span, ticks));
    if (down) return `${lanes[lane]} is down\n${down.span.map(when).join(" to ")}`;
    const band = bands.find(hasLane);
    return band?.spans.some((span) => holds(span, ticks % band.period)) ? `${lanes[lane]} is closed` : null;
  }

  // What is under the pointer: an operation, a job's due date, or the reason for an idle lane.
  function target({ offsetX: x, offsetY: y }) {
    const lane = Math.floor((y - box.top) / box.row);
    if (x < box.left || lane >= lanes.length) return null;
    if (lane < 0) {
      const position = jobs.findLastIndex((job) => job.due !== null && Math.abs(xOf(job.due) - x) < 7);
      return position < 0 || y < box.top - 20 ? null : { position, operation: null };
    }
    const operation = firstEnding(lane, timeAt(x));
    if (operation < firsts[lane + 1] && starts[operation] <= timeAt(x + 1)) {
      return { position: positionOf(operation), operation };
    }
    const text = whyIdle(lane, timeAt(x));
    return text ? { text } : null;
  }

  function describe({ position, operation, text }) {
    if (text) return text;
    const job = jobs[position];
    const lines = [job.name];
    if (operation !== null) {
      lines.push(`Level ${levelOf(operation) + 1} on ${lanes[laneOf(operation)]}`);
      lines.push(`${when(starts[operation])} to ${when(endOf(operation))} (${amount(lengths[operation])})`);
      if (paused.has(operation)) lines.push(`Paused for ${amount(lengths[operation] - paused.get(operation).work)} of that`);
      if (setups?.[operation]) lines.push(`After a setup of ${amount(setups[operation])}`);
      if (onChain.has(operation)) lines.push("On the critical chain");
    }
    const late = completionOf(position) - job.due;
    const verdict = job.due === null ? "" : `, due ${when(job.due)}: ${late > 0 ? `${amount(late)} late` : "on time"}`;
    return [...lines, `Completes ${when(completionOf(position))}${verdict}`].join("\n");
  }

  function hover(hit, event) {
    tip.hidden = !hit;
    if (hit) {
      tip.textContent = describe(hit);
      tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, window.innerWidth - tip.offsetWidth - 20))}px`;
      const fitsBelow = event.clientY + tip.offsetHeight + 20 < window.innerHeight;
      tip.style.top = `${fitsBelow ? event.clientY + 16 : event.clientY - tip.offsetHeight - 8}px`;
    }
    if ((hit?.operation ?? null) !== view.hovered) {
      view.hovered = hit?.operation ?? null;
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
      pan(timeAt(drag.x) - timeAt(event.offsetX));
      drag = { x: event.offsetX, hasMoved: true };
    }
    hover(drag?.hasMoved ? null : target(event), event);
  });
  canvas.addEventListener("pointerup", (event) => {
    if (drag && !drag.hasMoved) follow(target(event)?.position ?? null);
    drag = null;
  });
  canvas.addEventListener("pointercancel", () => (drag = null));
  canvas.addEventListener("pointerleave", () => hover(null));
  canvas.addEventListener("wheel", (event) => {
    // With nothing left to zoom out of, the wheel scrolls the page.
    if (event.deltaY > 0 && view.to - view.from >= extent) return;
    event.preventDefault();
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan(timeAt(event.deltaX) - timeAt(0));
    else zoom(Math.exp(event.deltaY * (event.deltaMode ? 0.06 : 0.002)), timeAt(event.offsetX));
  }, { passive: false });
  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const step = (view.to - view.from) / 8;
    const actions = {
      "+": () => zoom(0.5),
      "=": () => zoom(0.5),
      "-": () => zoom(2),
      ArrowLeft: () => pan(-step),
      ArrowRight: () => pan(step),
      Escape: () => follow(null),
    };
    actions[event.key]?.();
  });
  rows.forEach((row, position) => {
    row.addEventListener("click", () => follow(position));
    row.addEventListener("keydown", (event) => event.key === "Enter" && follow(position));
  });
  byId("zoom-in").addEventListener("click", () => zoom(0.5));
  byId("zoom-out").addEventListener("click", () => zoom(2));
  byId("reset").addEventListener("click", () => show(0, extent));
  chainBox?.addEventListener("change", draw);
  window.addEventListener("resize", layOut);
  layOut();
})();
