// The line for now. Controllers count cycles from local midnight, and the server says how far into the day it is.

const DAY = 86_400;

export function followClock() {
  let secondsAtZero;
  const draw = () => {
    if (document.body.classList.contains("stale")) return;
    const clock = (secondsAtZero + performance.now() / 1000) % DAY;
    for (const plot of document.querySelectorAll("[data-moving] .plot")) {
      const line = plot.parentNode.querySelector(".now") ?? addLine(plot);
      const share = (clock % plot.dataset.span) / plot.dataset.span;
      const x = plot.x.baseVal.value + share * plot.width.baseVal.value;
      line.classList.toggle("at-edge", share < 0.03 || share > 0.92); // The axes' titles are there.
      line.setAttribute("transform", `translate(${x.toFixed(2)} ${plot.y.baseVal.value})`);
    }
  };
  const set = () => {
    secondsAtZero = document.querySelector("[data-clock]")?.dataset.clock - performance.now() / 1000;
    draw();
  };
  if (!document.querySelector("[data-clock]")) return;
  set();
  document.addEventListener("refreshed", set);
  setInterval(draw, matchMedia("(prefers-reduced-motion: reduce)").matches ? 1000 : 200);
}

function addLine(plot) {
  const line = document.createElementNS(plot.namespaceURI, "g");
  line.classList.add("now");
  line.innerHTML = `<line y2="${plot.height.baseVal.value}"/><path d="M-5 -4h10l-5 7z"/><text y="-7">now</text>`;
  return plot.parentNode.appendChild(line); // The plot would clip the label.
}
