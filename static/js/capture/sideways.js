/**
 * Some Firefox builds on Android record sideways and do not say so. Only that browser is tested:
 * elsewhere a picture that lies across the screen is an honest camera's, such as a tablet's.
 */
import { isAndroidFirefox } from "./device.js";
import { Problem } from "./problem.js";
import { createRecorder } from "./recorder.js";
import { scoped, sleep, waitFor, whenAborted } from "./time.js";

const TRIAL_MS = 600;
const TRIAL_TIMEOUT_MS = 3000;

/** 1 for landscape, -1 for portrait, and 0 for a square or an unknown size. */
const shapeOf = (video) => Math.sign(video.videoWidth - video.videoHeight);

let isOverruled = false;

/** The customer has been warned, can see the picture, and wants to go on. */
export const allowSideways = () => (isOverruled = true);

const isSuspect = () => isAndroidFirefox() && !isOverruled;

export function checkPreview(preview) {
  const screenShape = { landscape: 1, portrait: -1 }[screen.orientation?.type.split("-")[0]];
  if (isSuspect() && shapeOf(preview) * screenShape < 0) throw new Problem("sideways");
}

async function recordedShape(stream, signal) {
  const recorder = createRecorder(stream);
  whenAborted(signal, () => recorder.state === "inactive" || recorder.stop());
  recorder.start();
  await sleep(TRIAL_MS, signal);
  recorder.stop();
  const { data } = await waitFor((done) => (recorder.ondataavailable = done), signal);
  const video = Object.assign(document.createElement("video"), { src: URL.createObjectURL(data) });
  whenAborted(signal, () => URL.revokeObjectURL(video.src));
  await waitFor((done) => (video.onloadedmetadata = video.onerror = done), signal);
  return shapeOf(video);
}

/** The preview can be upright and the file not. The trial file never leaves the page. */
export async function checkRecording(stream, preview, signal) {
  if (!isSuspect()) return;
  const trial = (scope) => Promise.race([recordedShape(stream, scope.signal), sleep(TRIAL_TIMEOUT_MS, scope.signal)]);
  const recorded = await scoped(trial, signal).catch(() => 0);
  if (recorded * shapeOf(preview) < 0) throw new Problem("sideways");
}
