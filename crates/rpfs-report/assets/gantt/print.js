// On paper nothing scrolls, so the chart is drawn once for each page, until all rows are there.
const PAGE = { width: 1040, height: 640 };

function drawPages() {
  document.documentElement.classList.add("paper");
  takeTheme();
  hideTip();
  const room = PAGE.height - box.top;
  box.row = Math.max(14, Math.min(40, Math.floor(room / rows.length)));
  const each = Math.floor(room / box.row);
  const count = Math.ceil(rows.length / each);
  const page = (_, at) => {
    box.scroll = at * each * box.row;
    sizeCanvas(PAGE.width, box.top + Math.min(each, rows.length - at * each) * box.row, count > 20 ? 1 : 2);
    draw();
    const copy = Object.assign(element("canvas"), { width: canvas.width, height: canvas.height });
    copy.getContext("2d").drawImage(canvas, 0, 0);
    copy.setAttribute("role", "img");
    copy.ariaLabel = rows.slice(at * each, (at + 1) * each).map((row) => captionOf(row).name).join(", ");
    return copy;
  };
  byId("pages").replaceChildren(...Array.from({ length: count }, page));
}

function drawScreen() {
  document.documentElement.classList.remove("paper");
  byId("pages").replaceChildren();
  takeTheme();
  layOut();
}

const onPaper = matchMedia("print");
const redraw = () => (onPaper.matches ? drawPages() : drawScreen());
window.addEventListener("beforeprint", drawPages);
window.addEventListener("afterprint", redraw);
for (const query of [onPaper, matchMedia("(prefers-color-scheme: dark)"), matchMedia("(forced-colors: active)")]) {
  query.addEventListener("change", redraw);
}
