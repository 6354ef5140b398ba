import { edit, review } from "./editor.js";
import { followLights } from "./lights.js";
import { keepFresh, show } from "./live.js";
import { followClock } from "./now.js";
import { uploadInPlace } from "./upload.js";
import { editWeek } from "./week.js";

followClock();
keepFresh();
followLights();
document.querySelectorAll("form[data-moves]").forEach(edit);
document.querySelectorAll("form[data-saves]").forEach(review);
document.querySelectorAll("form[data-week]").forEach(editWeek);
document.querySelectorAll("form[data-upload]").forEach(uploadInPlace);

const addressOf = (form) => `${form.getAttribute("action")}?${new URLSearchParams(new FormData(form))}`;

let typing;
document.addEventListener("input", ({ target }) => {
  if (!target.matches("[data-as-typed] input, [data-reloads]")) return;
  clearTimeout(typing);
  // Read now: a refresh may replace the field before the wait is over.
  typing = setTimeout(show, 120, addressOf(target.form));
});

document.addEventListener("keydown", (event) => {
  const search = document.getElementById("search");
  if (event.key === "/" && search && !event.target.matches("input, select")) {
    event.preventDefault();
    search.focus();
  }
});

const allowTwo = (form) => {
  const button = form.querySelector("button");
  if (button) button.disabled = form.querySelectorAll("input:checked").length !== 2;
};
document.addEventListener("change", ({ target }) => target.form?.matches("[data-choose-two]") && allowTwo(target.form));

document.addEventListener("submit", (event) => {
  if (event.target.matches("[data-choose-some]") && !event.target.querySelector("input:checked")) event.preventDefault();
});

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-in-place]");
  if (!link) return;
  event.preventDefault();
  show(link.href);
});

// A preview reads every controller, which can take seconds. The server, not this, makes a double click harmless.
document.addEventListener("click", ({ target }) => target.closest("a[data-slow]")?.setAttribute("aria-busy", "true"));
document.addEventListener("submit", (event) => {
  if (!event.defaultPrevented && event.target.method === "post") event.submitter?.setAttribute("aria-busy", "true");
});
addEventListener("pageshow", () => {
  document.querySelectorAll("[aria-busy]").forEach((element) => element.removeAttribute("aria-busy"));
  document.querySelectorAll("form[data-choose-two]").forEach(allowTwo);
});
