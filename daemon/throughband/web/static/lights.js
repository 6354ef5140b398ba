// A signal's live phases. Its controller is read only while its page is open and in sight.

const EVERY = 700;

export function followLights() {
  if (!document.getElementById("rings")) return;
  let green = null;
  const show = () => {
    for (const phase of document.querySelectorAll("#rings .phase")) {
      phase.classList.toggle("lit", green?.includes(Number(phase.dataset.phase)) ?? false);
    }
    document.getElementById("green").textContent = green ? green.map((each) => `φ${each}`).join(" ") || "None" : "–";
  };
  const tick = async () => {
    const address = document.getElementById("rings").dataset.lights;
    try {
      const asked = address && !document.hidden;
      green = asked ? ((await (await fetch(address, { signal: AbortSignal.timeout(5000) })).json()).green ?? null) : null;
    } catch {
      green = null;
    }
    show();
    setTimeout(tick, EVERY);
  };
  document.addEventListener("refreshed", show);
  tick();
}
