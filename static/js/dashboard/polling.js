// Refreshes each [data-poll="seconds"][hx-trigger="poll"] without disturbing whoever is using it.
import { toast } from "./toasts.js";

const TICK_MS = 250;
const STOP_POLLING = 286;
const FAILURES_BEFORE_WARNING = 3;
const FOCUSABLE = "a[href], button, summary, input:not([type=hidden]), select, textarea, [tabindex]";
const dueAt = new WeakMap();
const lastAnswers = new Map();
let failures = 0;
let warning = null;

const keyOf = (region) => region.id || region.getAttribute("hx-get");
const isPoll = ({ detail }) => detail.requestConfig?.triggeringEvent?.type === "poll";

function isInUse(region) {
  const selection = getSelection();
  return (
    document.querySelector("dialog[open]") ||
    region.querySelector(":is(input, select, textarea, video):focus, :active") ||
    [...region.querySelectorAll("video")].some((video) => !video.paused) ||
    (!selection.isCollapsed && selection.containsNode(region, true))
  );
}

setInterval(() => {
  if (document.hidden) return;
  for (const region of document.querySelectorAll("[data-poll]:not(.htmx-request)")) {
    const due = dueAt.get(region);
    if (due > performance.now() || isInUse(region)) continue;
    dueAt.set(region, performance.now() + 1000 * region.dataset.poll);
    if (due !== undefined) region.dispatchEvent(new Event("poll"));
  }
}, TICK_MS);

// Returns a function that gives the new content the focus and the open <details> of the old.
function remember(region) {
  const identity = (element) =>
    element.id || element.getAttribute("href") || element.ariaLabel || element.textContent;
  const focused = region.contains(document.activeElement) ? document.activeElement : null;
  const opened = [...region.querySelectorAll("details[open] > summary")].map(identity);
  return () => {
    const fresh = region.isConnected ? region : document.getElementById(region.id);
    for (const element of fresh?.querySelectorAll(FOCUSABLE) ?? []) {
      if (element.matches("summary") && opened.includes(identity(element))) element.parentElement.open = true;
      if (focused && document.activeElement === document.body && identity(element) === identity(focused)) {
        element.focus({ preventScroll: true });
      }
    }
  };
}

document.addEventListener("htmx:beforeSwap", (event) => {
  const { requestConfig, target, serverResponse, xhr } = event.detail;
  if (!isPoll(event)) return lastAnswers.clear();
  if (!event.detail.shouldSwap) return;
  const region = requestConfig.elt;
  // A CSRF token is masked anew in every answer.
  const answer = serverResponse.replaceAll(/name="csrfmiddlewaretoken" value="\w+"/g, "");
  if (isInUse(region)) return void (event.detail.shouldSwap = false);
  if (xhr.status === STOP_POLLING) dueAt.set(region, Infinity);
  if (lastAnswers.get(keyOf(region)) === answer) return void (event.detail.shouldSwap = false);
  lastAnswers.set(keyOf(region), answer);
  queueMicrotask(remember(target)); // htmx swaps as soon as this listener returns.
});

document.addEventListener("htmx:afterRequest", (event) => {
  if (!isPoll(event)) return;
  failures = event.detail.successful ? 0 : failures + 1;
  if (failures === 0) warning?.remove();
  if (failures === FAILURES_BEFORE_WARNING) warning = toast("Live updates have stopped. Trying again.", "warning");
});
