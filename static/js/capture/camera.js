import { isEmbedded } from "./device.js";
import { Problem } from "./problem.js";
import { whenAborted } from "./time.js";

const SCREEN_FOR_ERROR = {
  NotAllowedError: "camera-refused",
  SecurityError: "camera-refused",
  NotFoundError: "camera-missing",
  OverconstrainedError: "camera-missing",
};

const OTHER_CAMERA = { user: "environment", environment: "user" };

const stop = (stream) => stream.getTracks().forEach((track) => track.stop());

async function request(facingMode, signal) {
  signal.throwIfAborted();
  // Sizes are in the sensor's own landscape terms: an upright phone delivers 480 by 640.
  const video = { facingMode, width: { ideal: 640 }, height: { ideal: 480 }, frameRate: { ideal: 30 } };
  let stream;
  try {
    stream = await navigator.mediaDevices.getUserMedia({ audio: false, video });
  } catch (error) {
    const screen = SCREEN_FOR_ERROR[error.name];
    if (facingMode.exact && screen === "camera-missing") throw new Problem("wrong-camera");
    throw new Problem(screen && isEmbedded() ? "in-app" : (screen ?? "camera-busy"));
  }
  whenAborted(signal, () => stop(stream));
  return stream;
}

/** Opens the camera until `signal` aborts. */
export async function openCamera(facing, signal) {
  // Not `exact` at first, which would refuse every camera that does not say which way it faces.
  for (const wish of [{ ideal: facing }, { exact: facing }]) {
    const stream = await request(wish, signal);
    if (stream.getVideoTracks()[0].getSettings().facingMode !== OTHER_CAMERA[facing]) return stream;
    stop(stream);
  }
  throw new Problem("wrong-camera");
}
