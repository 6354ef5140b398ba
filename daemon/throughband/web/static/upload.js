// The import form is sent in the background, so that the chosen file stays chosen from step to step.

export function uploadInPlace(form) {
  const result = document.getElementById("result");
  let latest = 0;

  const complain = (text) => {
    const notice = Object.assign(document.createElement("div"), { className: "notice bad", textContent: text });
    notice.setAttribute("role", "alert");
    result.replaceChildren(notice);
  };

  const markPicked = () => {
    const picked = [...result.querySelectorAll("[name=streets]:checked, #pick :checked")].map((each) => each.dataset.street ?? each.value);
    for (const line of result.querySelectorAll("#street-map .street")) line.classList.toggle("picked", picked.includes(line.dataset.street));
  };

  // A street in several pieces has a line for each, in the order of the list.
  result.addEventListener("click", ({ target }) => {
    if (!target.matches("#street-map .street")) return;
    const named = (each) => (each.dataset.street ?? each.value) === target.dataset.street;
    const box = [...result.querySelectorAll("[name=streets]")].find(named);
    if (box) return box.click();
    const piece = [...result.querySelectorAll("#street-map .street")].filter(named).indexOf(target);
    [...form.elements.pick.options].filter(named)[piece].selected = true;
    send();
  });

  const send = async (submitter) => {
    const files = [...form.elements.file.files];
    if (!files.length) return;
    const turn = ++latest;
    if (files.reduce((size, file) => size + file.size, 0) > form.dataset.upload * 2 ** 20) {
      return complain(`${files.map((file) => file.name).join(" with ")} is larger than the limit of ${form.dataset.upload} MB.`);
    }
    const body = new FormData(form);
    if (submitter?.name) body.set(submitter.name, submitter.value);
    result.setAttribute("aria-busy", "true");
    try {
      const response = await fetch(form.getAttribute("action"), { method: "POST", body });
      if (response.redirected) return location.assign(response.url);
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      if (turn !== latest) return;
      const focused = result.contains(document.activeElement) && document.activeElement.id;
      const fresh = page.getElementById("result");
      if (fresh) result.replaceChildren(...fresh.childNodes);
      else complain(page.querySelector("main [role=alert]").textContent);
      markPicked();
      if (focused) document.getElementById(focused)?.focus();
    } catch {
      complain("The file could not be sent. If you have edited it, choose it again.");
    } finally {
      if (turn === latest) result.removeAttribute("aria-busy");
    }
  };

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    send(event.submitter);
  });
  form.addEventListener("change", ({ target }) => {
    if (target.type === "file") result.replaceChildren();
    if (target.name !== "shadow") send();
  });
}
