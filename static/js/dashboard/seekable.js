/** Makes a browser's recording seekable. It is written as a stream, with no duration or index. */

function next(video, name) {
  return new Promise((resolve, reject) => {
    video.addEventListener(name, resolve, { once: true });
    video.addEventListener("error", () => reject(video.error), { once: true });
  });
}

export async function makeSeekable(video) {
  // Without an index, a browser seeks reliably only in bytes that it already holds.
  const response = await fetch(video.src, { redirect: "error" });
  if (!response.ok) throw new Error(`The video answered ${response.status}.`);
  const file = await response.blob();
  const wasPlaying = !video.paused;
  video.preload = "auto";
  video.src = URL.createObjectURL(file);
  await next(video, "loadedmetadata");
  if (!Number.isFinite(video.duration)) {
    // Seeking past the end makes it read to the last frame, and so learn the duration.
    for (const time of [Number.MAX_SAFE_INTEGER, 0]) {
      video.currentTime = time;
      await next(video, "seeked");
    }
  }
  if (wasPlaying) video.play().catch(() => {});
}
