import { keepFresh, show } from "./live.js";
import { followClock } from "./now.js";
import { uploadInPlace } from "./upload.js";

followClock();
keepFresh();
document.querySelectorAll("form[data-upload]").forEach(uploadInPlace);

const addressOf = (form) => `${form.getAttribute("action")}?${new URLSearchParams(new FormData(form))}`;

let typing;
document.addEventListener("input", ({ target }) => {
  if (!target.matches("[data-as-typed] input, [data-reloads]")) return;
  clearTimeout(typing);
  typing = setTimeout(() => show(addressOf(target.form)), 120);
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

// A preview reads every controller, which can take seconds. The server, not this, makes a double click harmless.
document.addEventListener("click", ({ target }) => target.closest("a[data-slow]")?.setAttribute("aria-busy", "true"));
document.addEventListener("submit", (event) => {
  if (!event.defaultPrevented && event.target.method === "post") event.submitter?.setAttribute("aria-busy", "true");
});
addEventListener("pageshow", () => {
  document.querySelectorAll("[aria-busy]").forEach((element) => element.removeAttribute("aria-busy"));
  document.querySelectorAll("form[data-choose-two]").forEach(allowTwo);
});
