// The timing editor. Each move goes to the server with the edits so far, and comes back drawn and measured.

import { patch } from "./live.js";

// Where this tab keeps the edits of a plan. The editor's form and the review's give the same name.
const keptAs = ({ action, elements }) => `edits ${action} ${elements.plan.value} ${elements.basis.value}`;

// On the review page: the edits are forgotten once they are confirmed, and kept again if that is refused.
export function review(form) {
  if (document.querySelector("main [role=alert]")) sessionStorage.setItem(keptAs(form), form.elements.edits.value);
  form.addEventListener("submit", () => sessionStorage.removeItem(keptAs(form)));
}

export function edit(form) {
  const field = (name) => form.elements[name].value;
  const kept = keptAs(form);
  const past = [];
  const future = [];
  let work = Promise.resolve();
  let drag = null;

  // One request at a time, so that each move builds on the one before.
  const inTurn = (task) => (work = work.then(task).catch((error) => say(error.message)));

  const say = (text) => {
    const words = Object.assign(document.createElement("span"), { className: "state bad", textContent: text });
    document.getElementById("remark").replaceChildren(words);
  };

  const ask = async (values) => {
    const body = new FormData(form);
    for (const [name, value] of Object.entries(values)) body.set(name, value);
    const response = await fetch(form.dataset.moves, { method: "POST", body, redirect: "manual" }).catch(() => {
      throw new Error("The server does not answer. Your edits are kept.");
    });
    if (response.type === "opaqueredirect") return location.reload();
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (!response.ok) throw new Error(page.querySelector("main [role=alert]")?.textContent ?? "The server refused.");
    patch(document.getElementById("sketch"), page.getElementById("sketch"));
    sessionStorage.setItem(kept, field("edits"));
    form.elements.review.disabled = field("edits") === "{}";
  };

  const remember = (before) => {
    if (before !== field("edits")) {
      past.push(before);
      future.length = 0;
    }
    form.elements.undo.disabled = !past.length;
    form.elements.redo.disabled = !future.length;
  };

  const move = (values) =>
    inTurn(async () => {
      const before = field("edits");
      await ask(typeof values === "function" ? values() : values);
      remember(before);
    });

  const step = (from, to) =>
    inTurn(async () => {
      if (!from.length) return;
      const before = field("edits");
      await ask({ edits: from.at(-1) });
      from.pop();
      to.push(before);
      remember(field("edits"));
    });

  const follow = (held) => {
    if (held.waiting) return;
    held.waiting = true;
    inTurn(async () => {
      held.waiting = false;
      await ask({ ...held.values, edits: held.edits, seconds: held.seconds });
    });
  };

  const rows = () => [...form.querySelectorAll("#offsets tr[data-signal]")];

  form.addEventListener("pointerdown", (event) => {
    const taken = event.target.closest(".grip, .chosen");
    if (!taken || event.button) return;
    const canvas = document.getElementById("canvas");
    const plot = canvas.querySelector(".plot");
    const phase = event.target.closest(".edge")?.dataset.phase;
    const pixels = plot.width.baseVal.value * plot.ownerSVGElement.getScreenCTM().a;
    const held = { x: event.clientX, scale: plot.dataset.span / pixels, seconds: 0 };
    held.values = { signal: taken.dataset.signal, move: phase ? "edge" : "shift", phase: phase ?? 0 };
    drag = held;
    canvas.setPointerCapture(event.pointerId);
    canvas.focus({ preventScroll: true });
    event.preventDefault();
    inTurn(async () => {
      held.edits = field("edits");
      if (field("signal") !== held.values.signal) await ask({ signal: held.values.signal });
    });
  });

  form.addEventListener("pointermove", (event) => {
    const seconds = drag && Math.round((event.clientX - drag.x) * drag.scale);
    if (!drag || seconds === drag.seconds) return;
    drag.seconds = seconds;
    follow(drag);
  });

  for (const name of ["pointerup", "pointercancel"]) {
    form.addEventListener(name, () => {
      const held = drag;
      drag = null;
      if (held) inTurn(() => remember(held.edits));
    });
  }

  form.addEventListener("click", ({ target }) => {
    const button = target.closest("button[type=button], [data-choose]");
    if (!button) return;
    const { choose, ...values } = button.dataset;
    if (button.id === "undo") step(past, future);
    else if (button.id === "redo") step(future, past);
    else if (button.id === "optimise") {
      button.setAttribute("aria-busy", "true");
      move({ move: form.elements.aim.value }).then(() => button.removeAttribute("aria-busy"));
    } else move(choose ? { signal: choose } : values);
  });

  document.addEventListener("keydown", (event) => {
    if (event.target.matches("select") || event.altKey) return;
    const key = event.key.toLowerCase();
    const sideways = { arrowleft: -1, arrowright: 1 }[key];
    const upright = { arrowup: -1, arrowdown: 1 }[key];
    if (event.ctrlKey || event.metaKey) {
      if (key !== "z" && key !== "y") return;
      if (key === "y" || event.shiftKey) step(future, past);
      else step(past, future);
    } else if (upright && form.contains(event.target)) {
      move(() => {
        const ids = rows().map((row) => row.dataset.signal);
        return { signal: ids[Math.max(Math.min(ids.indexOf(field("signal")) + upright, ids.length - 1), 0)] };
      });
    } else if (sideways) move(() => (field("signal") ? { move: "shift", seconds: sideways * (event.shiftKey ? 5 : 1) } : {}));
    else if (key === "l") inTurn(() => form.querySelector("#offsets [aria-current] input")?.click());
    else return;
    event.preventDefault();
  });

  // What is sent for review must hold the last move.
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    inTurn(() => form.submit());
  });

  // Edits and locks outlast a look at the review page, or a sign-in.
  const locks = () => [...form.querySelectorAll("[name=locked]")];
  const locked = JSON.parse(sessionStorage.getItem(`locks ${kept}`) ?? "[]");
  for (const box of locks()) box.checked = locked.includes(box.value);
  form.addEventListener("change", () => {
    const values = locks().filter((box) => box.checked).map((box) => box.value);
    sessionStorage.setItem(`locks ${kept}`, JSON.stringify(values));
  });
  const earlier = sessionStorage.getItem(kept);
  if (earlier && earlier !== "{}") move({ edits: earlier });
}
