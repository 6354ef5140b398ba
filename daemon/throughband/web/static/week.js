// The schedule's form. Its picture is drawn by the server from what the fields hold, and a drag changes a field.

const STEP = 15;

export function editWeek(form) {
  let latest = 0;
  let drag = null;

  const send = async (act) => {
    const turn = ++latest;
    const body = new FormData(form);
    body.set("act", act);
    const response = await fetch(form.getAttribute("action"), { method: "POST", body });
    if (response.redirected) return location.reload();
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (act === "draw" && turn !== latest) return;
    if (!page.getElementById("picture")) {
      const refusal = page.querySelector("main [role=alert]");
      refusal.className = "notice bad";
      return document.getElementById("picture").replaceChildren(refusal);
    }
    for (const id of act === "draw" ? ["picture"] : ["picture", "lines"]) {
      document.getElementById(id).replaceChildren(...page.getElementById(id).childNodes);
    }
  };

  const timeAt = (x, box) => {
    const minutes = Math.max(Math.min(Math.round((((x - box.left) / box.width) * 1440) / STEP) * STEP, 1440 - STEP), 0);
    return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
  };

  form.addEventListener("input", () => send("draw"));
  form.addEventListener("submit", (event) => {
    if (event.submitter?.name !== "act") return;
    event.preventDefault();
    send(event.submitter.value);
  });
  form.addEventListener("dblclick", (event) => {
    const day = event.target.closest("[data-day]");
    if (day) send(`add ${day.dataset.day} ${timeAt(event.clientX, day.getBoundingClientRect())}`);
  });
  form.addEventListener("pointerdown", (event) => {
    if (!event.target.matches(".begin")) return;
    const box = event.target.closest("[data-day]").getBoundingClientRect();
    drag = { box, input: form.elements[`line${event.target.dataset.row}-at`] };
    form.setPointerCapture(event.pointerId);
    event.preventDefault();
  });
  form.addEventListener("pointermove", (event) => {
    if (!drag || drag.input.value === timeAt(event.clientX, drag.box)) return;
    drag.input.value = timeAt(event.clientX, drag.box);
    send("draw");
  });
  for (const name of ["pointerup", "pointercancel"]) form.addEventListener(name, () => (drag = null));
}
