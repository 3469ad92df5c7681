// The canvas, its colours, and text that fits.
const canvas = byId("chart");
const pen = canvas.getContext("2d");
const FAINT = 0.14;
const theme = {};

// The style sheet has the colours, so the chart follows a dark theme and forced colours too.
function takeTheme() {
  const probe = document.body.appendChild(document.createElement("i"));
  probe.style.forcedColorAdjust = "none";
  for (const name of ["paper", "ink", "muted", "grid", "rule", "late", "alarm", "closed", "chosen"]) {
    probe.style.color = `var(--${name})`;
    theme[name] = getComputedStyle(probe).color;
  }
  probe.remove();
  const tile = Object.assign(document.createElement("canvas"), { width: 6, height: 6 });
  const brush = Object.assign(tile.getContext("2d"), { fillStyle: theme.alarm, strokeStyle: theme.late, lineWidth: 0.7 });
  brush.fillRect(0, 0, 6, 6);
  brush.stroke(new Path2D("M-1 1l2 -2M0 6l6 -6M5 7l2 -2"));
  theme.hatching = pen.createPattern(tile, "repeat");
}

const font = (size, weight = 400) => (pen.font = `${weight} ${size}px system-ui, sans-serif`);

// At a font size of 1.
const widths = new Map();
function widthOf(text) {
  if (!widths.has(text)) {
    const before = pen.font;
    font(100);
    widths.set(text, pen.measureText(text).width / 100);
    pen.font = before;
  }
  return widths.get(text);
}

// A text that is too wide loses its middle, as long names mostly differ at either end.
function shortened(text, size, room) {
  if (widthOf(text) * size <= room) return text;
  const signs = [...text];
  const keeping = (count) => `${signs.slice(0, count >> 1).join("")}…${signs.slice(-((count + 1) >> 1)).join("")}`;
  const counts = Array.from({ length: Math.min(signs.length, 200) }, (_, at) => at + 1);
  const count = countWhile(counts, (it) => widthOf(keeping(it)) * size <= room);
  return count < 2 ? "" : keeping(count);
}

function write(text, x, y, colour, align = "left") {
  Object.assign(pen, { fillStyle: colour, textAlign: align }).fillText(text, x, y);
}

function paint(colour, x, y, width, height) {
  pen.fillStyle = colour;
  pen.fillRect(x, y, width, height);
}

function stroke(path, colour, width = 1.5, dashes = []) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width }).setLineDash(dashes);
  pen.stroke(path);
}

function clipped(x, y, content) {
  pen.save();
  pen.beginPath();
  pen.rect(x, y, box.left + box.width - x, box.height - y);
  pen.clip();
  content();
  pen.restore();
}
