// A page refreshes by fetching itself and changing only what differs, so focus, selection and scrolling stay.

const PATIENCE = 15_000;
const banner = document.getElementById("stale");
const freshness = document.getElementById("freshness");

let updated = new Date();
let latest = 0;

export function keepFresh() {
  if (!document.body.dataset.refresh) return;
  report(true);
  const tick = async () => {
    if (!document.hidden) await show(location.href);
    if (document.body.dataset.refresh) setTimeout(tick, document.body.dataset.refresh * 1000);
  };
  setTimeout(tick, document.body.dataset.refresh * 1000);
  document.addEventListener("visibilitychange", () => {
    if (document.hidden || !document.body.dataset.refresh) return;
    report(Date.now() - updated < PATIENCE, "Updating.");
    show(location.href);
  });
}

export async function show(address) {
  const turn = ++latest;
  history.replaceState(null, "", address);
  try {
    const response = await fetch(address, { redirect: "manual", signal: AbortSignal.timeout(PATIENCE) });
    if (response.type === "opaqueredirect") return location.reload(); // The session has ended.
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (turn !== latest) return;
    if (!response.ok) return report(false, page.querySelector("main [role=alert]")?.textContent ?? "The server refused.");
    patch(document.getElementById("main"), page.getElementById("main"));
    patch(document.getElementById("alarm-count"), page.getElementById("alarm-count"));
    document.title = page.title;
    document.body.dataset.refresh = page.body.dataset.refresh;
    updated = new Date();
    report(true);
    document.dispatchEvent(new Event("refreshed"));
  } catch {
    if (turn === latest) report(false, "The server does not answer.");
  }
}

function report(fresh, cause) {
  const time = updated.toLocaleTimeString([], { hourCycle: "h23", timeZoneName: "short" });
  const message = fresh ? "" : `Out of date: this is how things stood at ${time}. ${cause}`;
  document.body.classList.toggle("stale", !fresh);
  banner.hidden = fresh;
  if (banner.textContent !== message) banner.textContent = message;
  if (!document.body.dataset.refresh) return;
  freshness.className = `freshness state ${fresh ? "ok" : "bad"}`;
  freshness.textContent = fresh ? "Live" : "Out of date";
  freshness.title = `Updated at ${time}`;
}

export function patch(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (old.nodeName !== fresh.nodeName || old.nodeType !== Node.ELEMENT_NODE) return old.replaceWith(fresh);
  if (old.nodeName === "DETAILS") fresh.open = old.open;
  if (old.nodeName === "SELECT" && old !== document.activeElement) return old.replaceWith(fresh);
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);

  // Children with an id are matched by it, so a row that moves is still the same row. The rest go in order.
  const named = new Map([...old.children].filter((child) => child.id).map((child) => [child.id, child]));
  const unnamed = [...old.childNodes].filter((child) => !child.id);
  const pairs = [...fresh.childNodes].map((child) => [child.id ? named.get(child.id) : unnamed.shift(), child]);
  const kept = new Set(pairs.map(([before]) => before));
  [...old.childNodes].filter((child) => !kept.has(child)).forEach((child) => child.remove());
  pairs.forEach(([before, after], index) => {
    if (old.childNodes[index] !== before || !before) old.insertBefore(before ?? after, old.childNodes[index] ?? null);
    if (before) patch(before, after);
  });
}
