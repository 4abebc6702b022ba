/** Watches for whatever spoils a capture, and aborts its scope with the reason. */
import { Problem } from "./problem.js";
import { whenAborted } from "./time.js";

export function guardCamera(stream, scope) {
  const { signal } = scope;
  const interrupt = () => scope.abort(new Problem("interrupted"));
  for (const track of stream.getTracks()) {
    track.addEventListener("ended", interrupt, { signal });
    // iOS mutes the track when a call or another app takes the camera.
    track.addEventListener("mute", interrupt, { signal });
  }
  document.addEventListener("visibilitychange", () => document.hidden && interrupt(), { signal });
  addEventListener("pagehide", interrupt, { signal });
}

/** The trace holds one screen angle and the video one size, so neither may change. */
export function guardShape(video, scope) {
  const { signal } = scope;
  const size = () => `${video.videoWidth}x${video.videoHeight}`;
  // As the browser gives them: a wrong angle changes with the screen too, and gravity changes without it.
  const angles = () => `${screen.orientation?.angle} ${window.orientation}`;
  const [firstAngles, firstSize] = [angles(), size()];
  const compare = () => {
    if (angles() !== firstAngles) scope.abort(new Problem("rotated"));
    else if (size() !== firstSize) scope.abort(new Problem("interrupted"));
  };
  screen.orientation?.addEventListener("change", compare, { signal });
  addEventListener("orientationchange", compare, { signal });
  video.addEventListener("resize", compare, { signal });
}

export async function keepAwake(signal) {
  try {
    const lock = await navigator.wakeLock.request("screen");
    whenAborted(signal, () => lock.release());
  } catch {
    // A nicety: older browsers lack it and phones refuse it on a low battery.
  }
}
