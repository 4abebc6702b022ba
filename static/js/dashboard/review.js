/** The reviewer's shortcuts, and the hold that tells others that this session is open. */
const RENEW_MS = 15_000;
// A page that was left open lets its hold lapse.
const IDLE_MS = 5 * 60_000;
const TYPING = "input:not([type=radio], [type=checkbox]), textarea, select, [contenteditable]";

const panel = document.getElementById("review");
const form = panel.querySelector("[data-hold]");
const warning = panel.querySelector("[data-warning]");
let usedAt = Date.now();

// On a keyboard without Latin letters, the key in the same place.
const letterOf = ({ key, code }) =>
  /^[^\x00-\x7f]$/.test(key) ? code.match(/^Key(.)$/)?.[1] : key?.match(/^[a-z]$/i)?.[0].toUpperCase();

document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || event.repeat || event.isComposing) return;
  if (document.querySelector("dialog[open]")) return;
  if (event.key === "Escape" && form.contains(event.target)) return event.target.blur();
  const control = panel.querySelector(`[aria-keyshortcuts="${letterOf(event)}"]`);
  if (!control || event.target.closest(TYPING)) return;
  event.preventDefault();
  control.click();
  if (control.form === form) (form.elements.reason ?? form.querySelector("button")).focus();
});

function body() {
  const { csrfmiddlewaretoken, version } = form.elements;
  return new URLSearchParams({ csrfmiddlewaretoken: csrfmiddlewaretoken.value, version: version.value });
}

async function renew() {
  if (document.hidden || Date.now() - usedAt > IDLE_MS) return;
  try {
    const answer = await (await fetch(form.dataset.hold, { method: "POST", body: body() })).json();
    if (warning.textContent !== answer.warning) warning.textContent = answer.warning;
    warning.hidden = !answer.warning || !!panel.querySelector("[role=alert]")?.textContent.includes(answer.warning);
    panel.dataset.checked = "";
  } catch {
    // The next beat tries again, and the server refuses a stale decision either way.
  }
}

for (const type of ["keydown", "pointerdown", "pointermove", "wheel"]) {
  document.addEventListener(type, () => (usedAt = Date.now()), { passive: true });
}
document.addEventListener("visibilitychange", () => {
  usedAt = Date.now();
  renew();
});
addEventListener("pagehide", () => navigator.sendBeacon(form.dataset.release, body()));
setInterval(renew, RENEW_MS);
renew();
