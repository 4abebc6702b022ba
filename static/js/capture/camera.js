import { isEmbedded } from "./device.js";
import { Problem } from "./problem.js";
import { whenAborted } from "./time.js";

const SCREEN_FOR_ERROR = {
  NotAllowedError: "camera-refused",
  SecurityError: "camera-refused",
  NotFoundError: "camera-missing",
  OverconstrainedError: "camera-missing",
};

/** Opens the camera until `signal` aborts. */
export async function openCamera(facing, signal) {
  // Sizes are in the sensor's own landscape terms: an upright phone delivers 480 by 640.
  const video = { facingMode: { ideal: facing }, width: { ideal: 640 }, height: { ideal: 480 }, frameRate: { ideal: 30 } };
  let stream;
  try {
    stream = await navigator.mediaDevices.getUserMedia({ audio: false, video });
  } catch (error) {
    const screen = SCREEN_FOR_ERROR[error.name];
    throw new Problem(screen && isEmbedded() ? "in-app" : (screen ?? "camera-busy"));
  }
  whenAborted(signal, () => stream.getTracks().forEach((track) => track.stop()));
  return stream;
}
