/** Ties the video to the cursor on the curves, both ways. */
import { makeSeekable } from "./seekable.js";

const STEP_MS = 100;
const LONG_STEP_MS = 1000;
// A seek lands a hair beside its target, which must still count as being on that prompt.
const NEAR_MS = 20;

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

function connect(player, video, curves) {
  const endMs = Number(curves.dataset.endMs);
  // The curves are on the sensors' clock, which scoring found to be this far ahead of the video's.
  const offsetMs = Number(player.dataset.offsetMs);
  const readout = player.querySelector("[data-readout]");
  const prompts = [...curves.querySelectorAll("[data-prompt]")].map(({ dataset }) => ({
    move: dataset.prompt,
    ms: Number(dataset.ms),
  }));
  const now = () => clamp(video.currentTime * 1000 + offsetMs, 0, endMs);

  function draw() {
    const ms = now();
    const move = prompts.findLast((prompt) => prompt.ms <= ms + NEAR_MS)?.move ?? "hold still";
    curves.style.setProperty("--played", ms / endMs);
    curves.setAttribute("aria-valuenow", Math.round(ms));
    readout.textContent = `${(ms / 1000).toFixed(2)} s · ${move}`;
    curves.setAttribute("aria-valuetext", readout.textContent);
  }

  function follow() {
    draw();
    if (!video.paused) requestAnimationFrame(follow);
  }

  function seek(ms) {
    video.currentTime = clamp((clamp(ms, 0, endMs) - offsetMs) / 1000, 0, video.duration);
    draw();
  }

  function seekToPointer({ clientX }) {
    const { left, width } = curves.getBoundingClientRect();
    seek(((clientX - left) / width) * endMs);
  }

  function onKey(event) {
    const step = event.shiftKey ? LONG_STEP_MS : STEP_MS;
    const action = {
      ArrowLeft: () => seek(now() - step),
      ArrowDown: () => seek(now() - step),
      ArrowRight: () => seek(now() + step),
      ArrowUp: () => seek(now() + step),
      Home: () => seek(0),
      End: () => seek(endMs),
      PageUp: () => seek(prompts.findLast(({ ms }) => ms < now() - NEAR_MS)?.ms ?? 0),
      PageDown: () => seek(prompts.find(({ ms }) => ms > now() + NEAR_MS)?.ms ?? endMs),
      " ": () => (video.paused ? video.play().catch(() => {}) : video.pause()),
    }[event.key];
    if (!action || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  video.addEventListener("play", follow);
  video.addEventListener("seeking", draw);
  video.addEventListener("timeupdate", draw);
  curves.addEventListener("keydown", onKey);
  curves.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    curves.setPointerCapture(event.pointerId);
    seekToPointer(event);
  });
  curves.addEventListener("pointermove", (event) => {
    if (curves.hasPointerCapture(event.pointerId)) seekToPointer(event);
  });
  follow();
}

const player = document.querySelector("[data-player]");
if (player) {
  const video = player.querySelector("video");
  const curves = player.querySelector("[data-curves]");
  makeSeekable(video).then(
    () => {
      if (curves) connect(player, video, curves);
      player.dataset.ready = "";
    },
    () => (player.querySelector("[data-unplayable]").hidden = false),
  );
}
