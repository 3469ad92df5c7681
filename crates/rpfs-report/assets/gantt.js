// Draws the schedule in #view's data and lets the reader explore it.
// Names reach the page only through textContent and fillText, so they are never markup.
"use strict";
(() => {
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("view").dataset.schedule);
  const { jobs, machines, levels, starts, lengths, setups } = data;
  const [canvas, tip, status, chainBox] = ["chart", "tip", "status", "chain"].map(byId);
  const rows = [...document.querySelectorAll("#jobs tbody tr")];
  const pen = canvas.getContext("2d");
  const [INK, MUTED, GRID, LATE] = ["#1f2328", "#59636e", "#dfe3e8", "#cf222e"];

  // Times are in ticks. An operation is an index: by machine, then level, then position.
  const perMachine = jobs.length * levels;
  const ticksPerUnit = 10 ** data.decimals;
  const extent = data.extent * ticksPerUnit * 1.01;
  const positionOf = (operation) => operation % jobs.length;
  const levelOf = (operation) => Math.floor(operation / jobs.length) % levels;
  const machineOf = (operation) => Math.floor(operation / perMachine);
  const endOf = (operation) => starts[operation] + lengths[operation];
  const completionOf = (position) => endOf(starts.length - jobs.length + position);
  const onChain = new Set(data.chain);

  const number = (ticks) => String(Number((ticks / ticksPerUnit).toFixed(3)));
  const amount = (ticks) => number(ticks) + (data.unit ? ` ${data.unit}` : "");
  function date(ticks) {
    const moment = new Date(Date.parse(`${data.origin}Z`) + (ticks / ticksPerUnit) * data.unitSeconds * 1000);
    return Number.isNaN(moment.getTime()) ? "" : moment.toISOString().slice(0, 16).replace("T", " ");
  }
  const when = (ticks) => (data.origin ? date(ticks) : number(ticks));

  const view = { from: 0, to: extent, followed: null, hovered: null };
  const box = { left: 0, top: data.origin ? 56 : 44, width: 0, row: 0 };
  const xOf = (ticks) => box.left + ((ticks - view.from) / (view.to - view.from)) * box.width;
  const timeAt = (x) => view.from + ((x - box.left) / box.width) * (view.to - view.from);
  const yOf = (machine) => box.top + machine * box.row;
  const shorten = (name) => (name.length > 22 ? `${name.slice(0, 21)}…` : name);

  function layOut() {
    const room = window.innerHeight - canvas.getBoundingClientRect().top - window.scrollY - box.top - 70;
    box.row = Math.max(11, Math.min(56, Math.floor(room / machines.length)));
    const height = yOf(machines.length) + 4;
    canvas.style.height = `${height}px`;
    // Browsers refuse a canvas much over 16,000 pixels high.
    const density = Math.min(window.devicePixelRatio, 16000 / height);
    canvas.width = canvas.clientWidth * density;
    canvas.height = height * density;
    pen.scale(density, density);
    pen.font = `${Math.min(12, box.row - 1)}px system-ui, sans-serif`;
    pen.textBaseline = "middle";
    box.left = 12 + Math.max(24, ...machines.map((name) => pen.measureText(shorten(name)).width));
    box.width = Math.max(1, canvas.clientWidth - box.left - 4);
    draw();
  }

  // The first operation on a machine that ends at `ticks` or later.
  function firstEnding(machine, ticks) {
    let [low, high] = [machine * perMachine, (machine + 1) * perMachine];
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
      pen.fillRect(x, 2, 1, yOf(machines.length));
      pen.fillStyle = MUTED;
      pen.fillText(index === 0 ? amount(0) : number(index * step), x + 4, 10);
      if (data.origin) pen.fillText(date(index * step), x + 4, 24);
    }
  }

  function isLit(operation) {
    const showsChain = chainBox?.checked;
    if (view.followed === null && !showsChain) return true;
    return positionOf(operation) === view.followed || (showsChain && onChain.has(operation));
  }

  function drawBar(operation) {
    const job = jobs[positionOf(operation)];
    const shade = levelOf(operation) % 3;
    const [x, y] = [xOf(starts[operation]), yOf(machineOf(operation))];
    const [width, pad] = [xOf(endOf(operation)) - x, Math.round(box.row * 0.1)];
    pen.globalAlpha = isLit(operation) ? 1 : 0.15;
    if (setups?.[operation]) {
      const from = xOf(starts[operation] - setups[operation]);
      pen.fillStyle = MUTED;
      pen.fillRect(from, y + box.row * 0.4, x - from, box.row * 0.2);
    }
    pen.fillStyle = job.fills[shade];
    pen.fillRect(x, y + pad, width > 4 ? width - 1 : width, box.row - 2 * pad);
    if (width > 14 && pen.measureText(job.name).width + 4 < width) {
      pen.fillStyle = job.inks[shade];
      pen.fillText(job.name, x + width / 2, y + box.row / 2);
    }
    if (operation === view.hovered) {
      pen.globalAlpha = 1;
      pen.strokeStyle = INK;
      pen.strokeRect(x, y + pad, width, box.row - 2 * pad);
    }
  }

  function drawPath(operations, colour) {
    pen.strokeStyle = colour;
    pen.lineWidth = 1.5;
    pen.beginPath();
    for (const operation of operations) {
      const y = yOf(machineOf(operation)) + box.row * 0.8;
      pen.lineTo(xOf(starts[operation]), y);
      pen.lineTo(xOf(endOf(operation)), y);
    }
    pen.stroke();
  }

  function routeOf(position) {
    const steps = Array.from({ length: levels }, (_, level) => level * jobs.length + position);
    return steps.flatMap((step) => machines.map((_, machine) => machine * perMachine + step));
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
      if (view.followed === position) pen.fillRect(x - 1, y, 2, yOf(machines.length) - y);
    });
  }

  function draw() {
    pen.clearRect(0, 0, canvas.clientWidth, canvas.clientHeight);
    pen.fillStyle = INK;
    pen.textAlign = "right";
    machines.forEach((name, machine) => pen.fillText(shorten(name), box.left - 8, yOf(machine + 0.5)));
    pen.save();
    pen.beginPath();
    pen.rect(box.left, 0, box.width, canvas.clientHeight);
    pen.clip();
    drawAxis();
    pen.textAlign = "center";
    machines.forEach((_, machine) => {
      for (let it = firstEnding(machine, view.from); it < (machine + 1) * perMachine; it++) {
        drawBar(it);
        if (starts[it] > view.to) break;
      }
    });
    pen.globalAlpha = 1;
    if (view.followed !== null) drawPath(routeOf(view.followed), INK);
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
    draw();
  }

  // What is under the pointer: an operation, or a job's due date.
  function target({ offsetX: x, offsetY: y }) {
    const machine = Math.floor((y - box.top) / box.row);
    if (x < box.left || machine >= machines.length) return null;
    if (machine < 0) {
      const position = jobs.findLastIndex((job) => job.due !== null && Math.abs(xOf(job.due) - x) < 7);
      return position < 0 || y < box.top - 20 ? null : { position, operation: null };
    }
    const operation = firstEnding(machine, timeAt(x));
    const isHit = machineOf(operation) === machine && starts[operation] <= timeAt(x + 1);
    return isHit ? { position: positionOf(operation), operation } : null;
  }

  function describe({ position, operation }) {
    const job = jobs[position];
    const lines = [job.name];
    if (operation !== null) {
      lines.push(`Level ${levelOf(operation) + 1} on ${machines[machineOf(operation)]}`);
      lines.push(`${when(starts[operation])} to ${when(endOf(operation))} (${amount(lengths[operation])})`);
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
