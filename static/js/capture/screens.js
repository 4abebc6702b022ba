/** Shows one of the page's screens at a time. Every text comes from the templates. */
import { waitFor } from "./time.js";

export const screenNamed = (name) => document.querySelector(`[data-screen="${name}"]`);

export const phrase = (name) => document.querySelector(`[data-phrase="${name}"]`).textContent;

let isFinal = false;

/** Shows a screen that no step still under way can replace. */
export function showFinal(name) {
  show(name);
  isFinal = true;
}

function offerCancel(screen) {
  const button = document.getElementById("cancel");
  const question = document.getElementById("cancel-question");
  button.dataset.over = screen.dataset.screen;
  button.hidden = "noCancel" in screen.dataset || !question.showModal;
  if (button.hidden) question.close?.();
}

export function show(name) {
  const next = screenNamed(name);
  if (isFinal || !next.hidden) return;
  for (const screen of document.querySelectorAll("[data-screen]")) screen.hidden = screen !== next;
  offerCancel(next);
  scrollTo(0, 0);
  next.querySelector("h1").focus({ preventScroll: true });
}

/** `outlook` names the phrases that say what the loss means at this step. */
export function showNetworkLost(...outlook) {
  fill("outlook", outlook.map(phrase).join(" "));
  show("network-lost");
}

/** Where each platform has advice of its own, drops the others'. */
export function keepAdviceFor(platform) {
  for (const advice of document.querySelectorAll(`[data-platform]:not([data-platform="${platform}"])`)) advice.remove();
}

/** Puts text in every slot of that name. An empty slot is hidden. */
export function fill(name, value) {
  const text = String(value ?? "");
  for (const slot of document.querySelectorAll(`[data-slot="${name}"]`)) {
    // Writing the same text again would make a live region repeat itself.
    if (slot.textContent !== text) slot.textContent = text;
    slot.hidden = text === "";
  }
}

/** The action of the next button pressed on that screen. */
export function nextAction(name, signal) {
  return waitFor((done) => {
    for (const button of screenNamed(name).querySelectorAll("[data-action]")) {
      button.addEventListener("click", () => done(button.dataset.action), { signal });
    }
  }, signal);
}

export function showProgress(fraction) {
  const percent = new Intl.NumberFormat(document.documentElement.lang, { style: "percent" });
  document.getElementById("upload-progress").value = fraction;
  fill("percent", percent.format(fraction));
}
