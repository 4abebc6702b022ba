/** An attempt from its start to the server's acceptance of its capture. */
import * as api from "./api.js";
import { Cancelled, Problem } from "./problem.js";
import { show, showProgress } from "./screens.js";
import { scoped, sleepOrReconnect } from "./time.js";

const SEAL_RETRY_MS = { first: 250, longest: 1000 };
const UPLOAD_RETRY_MS = { first: 1000, longest: 15_000 };

async function sha256(blob) {
  const digest = await crypto.subtle.digest("SHA-256", await blob.arrayBuffer());
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Sends until the server gives a lasting answer, as it does at the latest on expiry. */
async function persist(send, { first, longest }) {
  for (let pause = first; ; pause = Math.min(2 * pause, longest)) {
    const answer = await send();
    if (!api.isTemporary(answer)) return answer;
    show("network-lost");
    await sleepOrReconnect(pause);
  }
}

async function seal(attempt, capture) {
  showProgress(0);
  show("uploading");
  const [video_sha256, imu_sha256] = await Promise.all([sha256(capture.video), sha256(capture.imu)]);
  const sealed = await persist(() => api.seal(attempt, { video_sha256, imu_sha256 }), SEAL_RETRY_MS);
  if (sealed.status !== 204) throw new Problem("too-late");
}

async function upload(attempt, capture) {
  const onProgress = (fraction) => {
    show("uploading");
    showProgress(fraction);
  };
  const { status } = await persist(() => api.upload(attempt, capture, onProgress), UPLOAD_RETRY_MS);
  if (status === 409) throw new Problem("too-late");
  if (status !== 202) throw new Problem("upload-refused");
}

/** The attempt that this tab last started, kept across a reload. Browsers may refuse storage. */
function ownAttempt(attempt) {
  try {
    if (attempt) sessionStorage.setItem("attempt", attempt.attempt_id);
    return sessionStorage.getItem("attempt");
  } catch {
    return null;
  }
}

/** A reload loses the capture. Gives the status once the server knows, or null. */
export async function abandonLostAttempt() {
  const attempt_id = ownAttempt();
  if (!attempt_id) return null;
  await api.abandon({ attempt_id });
  return api.fetchStatus();
}

/** Starts an attempt and delivers the `{ video, imu }` that `makeCapture` gives for it. */
export async function runAttempt(options, makeCapture) {
  const attempt = await api.startAttempt(options);
  ownAttempt(attempt);
  try {
    const capture = await scoped(async ({ signal }) => {
      // Only until the seal: after it, a page that comes back can still finish its upload.
      addEventListener("pagehide", () => api.abandon(attempt), { signal });
      const made = await makeCapture(attempt);
      await seal(attempt, made);
      return made;
    });
    await upload(attempt, capture);
  } catch (error) {
    // Abandoning the last attempt would end the session as failed, not as cancelled.
    if (!(error instanceof Cancelled)) await api.abandon(attempt);
    throw error;
  }
}
