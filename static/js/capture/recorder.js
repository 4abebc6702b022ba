/** Records the camera and the motion sensors on one clock. */
import { onMotion } from "./motion.js";
import { Problem } from "./problem.js";
import { waitFor, whenAborted } from "./time.js";

// Enough to keep the skin's and the room's texture, which the scoring tracks.
const BITS_PER_SECOND = 2_000_000;
const MP4 = ["video/mp4;codecs=avc1", "video/mp4"];
// VP8 first: H.264 recording is broken on some Android phones.
const WEBM = ["video/webm;codecs=vp8", "video/webm"];

const round = (value) => Math.round(value * 1000) / 1000;

/** Made before the attempt starts, so that a browser that cannot record costs none. */
export function createRecorder(stream) {
  const preferred = navigator.vendor.startsWith("Apple") ? [...MP4, ...WEBM] : [...WEBM, ...MP4];
  const mimeType = preferred.find((type) => MediaRecorder.isTypeSupported(type));
  if (!mimeType) throw new Problem("unsupported");
  return new MediaRecorder(stream, { mimeType, videoBitsPerSecond: BITS_PER_SECOND });
}

/** Starts recording. `stop` gives the video and the samples; a failure aborts `scope`. */
export function record(recorder, scope) {
  const { signal } = scope;
  const { mimeType } = recorder;
  const chunks = [];
  const samples = [];
  recorder.ondataavailable = ({ data }) => chunks.push(data);
  recorder.onerror = recorder.onstop = () => scope.abort(new Problem("interrupted"));
  whenAborted(signal, () => recorder.state === "inactive" || recorder.stop());

  recorder.start();
  const startedAt = performance.now();
  onMotion(({ t, gyro, accel }) => {
    const sample = { t: round(t - startedAt), gyro: gyro.map(round), accel: accel?.map(round) };
    if (sample.t > (samples.at(-1)?.t ?? 0)) samples.push(sample);
  }, signal);

  async function stop() {
    await waitFor((done) => {
      recorder.onstop = done;
      recorder.stop();
    }, signal);
    return { video: new Blob(chunks, { type: mimeType }), samples };
  }
  return { startedAt, stop };
}
