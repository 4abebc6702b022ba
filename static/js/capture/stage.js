/** Draws the picture, the ring and the dot. Places are as `toScreen` gives them. */
import { vibrate } from "./device.js";
import { Problem } from "./problem.js";
import { fill, phrase, screenNamed, show } from "./screens.js";
import { whenAborted } from "./time.js";

const UNITS_PER_MOVE = 100;
// The dot stops at the edge, so that it is never lost.
const FURTHEST = { x: 1.35, y: 1.55 };
// Leaving takes more than entering, so that a trembling hand does not make the ring flicker.
const ENTER_WITHIN = 0.27;
const LEAVE_BEYOND = 0.38;

const root = screenNamed("stage");
const [overlay, ring, dot, guide, orbit, countdown] = [".viewfinder svg", ".target", ".dot", ".guide", ".orbit", ".countdown"].map(
  (selector) => root.querySelector(selector),
);
export const video = root.querySelector("video");

let target = null;

const clamp = (value, limit) => Math.max(-limit, Math.min(limit, value));

function put(element, guideEnd, place) {
  const [x, y] = [place.x * UNITS_PER_MOVE, place.y * UNITS_PER_MOVE];
  element.style.transform = `translate(${x}px, ${y}px)`;
  guide.setAttribute(`x${guideEnd}`, x);
  guide.setAttribute(`y${guideEnd}`, y);
}

/** `mode` is practice, recording or sample. */
export function open(mode) {
  root.dataset.mode = mode;
  fill("mode", phrase(mode));
  showElapsed(0);
  showCountdown("");
  show("stage");
  // Start has been hidden by now, and took the focus with it.
  root.querySelector("h1").focus();
}

/** Plays a camera's stream, or a file, until `signal` aborts. */
export async function play(source, signal) {
  if (source instanceof Blob) video.src = URL.createObjectURL(source);
  else video.srcObject = source;
  whenAborted(signal, () => {
    URL.revokeObjectURL(video.src);
    video.removeAttribute("src");
    video.srcObject = null;
  });
  try {
    await video.play();
  } catch {
    throw new Problem("camera-busy");
  }
}

export function advise(name) {
  fill("advice", phrase(name));
}

/** Says `step` and puts the ring at `place`. With no place, ring and dot are hidden. */
export function prompt(step, place = null) {
  root.dataset.step = orbit.dataset.direction = step;
  fill("prompt", phrase(step));
  target = place;
  overlay.classList.toggle("no-target", !place);
  overlay.classList.remove("on-target");
  if (place) put(ring, 2, place);
}

export const isOnTarget = () => overlay.classList.contains("on-target");

export function moveDot({ x, y }) {
  put(dot, 1, { x: clamp(x, FURTHEST.x), y: clamp(y, FURTHEST.y) });
  if (!target) return;
  const wasOn = isOnTarget();
  const isOn = Math.hypot(x - target.x, y - target.y) < (wasOn ? LEAVE_BEYOND : ENTER_WITHIN);
  overlay.classList.toggle("on-target", isOn);
  // A buzz shakes the gyroscope but not the picture, so it stays out of every recording.
  if (isOn && !wasOn && root.dataset.mode === "practice" && !root.dataset.fault) vibrate();
}

export function showElapsed(fraction) {
  overlay.style.setProperty("--elapsed", fraction);
}

export function showCountdown(text) {
  countdown.textContent = text;
}
