/** What kind of device and browser this is. */
import { heldAngle, trueAngle } from "./angle.js";

const agent = navigator.userAgent;
const SOCIAL_APP = /FBAN|FBAV|FB_IAB|Instagram|\bLine\/|MicroMessenger|Snapchat|LinkedInApp|musical_ly|TikTok|BytedanceWebview/;

const isTouchOnly = () => matchMedia("(pointer: coarse)").matches;

/** An iPad calls itself a Mac. */
export const isApple = () =>
  /iPhone|iPad|iPod/.test(agent) || (/Macintosh/.test(agent) && (navigator.maxTouchPoints > 1 || isTouchOnly()));

export const isAndroidFirefox = () => /Android.*Firefox\//.test(agent);

export const isHandheld = () => /Android|Mobile/.test(agent) || isApple() || isTouchOnly();

export const isSocialApp = () => SOCIAL_APP.test(agent);

/** A partner's own web view may well work, so it is only blamed once something has failed. */
export const isEmbedded = () =>
  isSocialApp() || /; wv\)/.test(agent) || (/iPhone|iPad/.test(agent) && !/Safari\//.test(agent));

export const isOutdated = () => !AbortSignal.timeout || !CSS.supports("width", "1cqw");

/** The screen that explains why this browser cannot capture at all, if it cannot. */
export function obstacle() {
  if (!isSecureContext) return "insecure";
  if (navigator.mediaDevices?.getUserMedia && window.MediaRecorder && !isOutdated()) return null;
  return isEmbedded() ? "in-app" : "unsupported";
}

let held = null;

/** Keeps the last clear sign of how the device is held, which outlasts laying it flat. */
export function noteGravity(accel) {
  held = heldAngle(accel) ?? held;
}

export function screenAngle() {
  const { angle, type } = screen.orientation ?? {};
  return trueAngle({ angle, type, legacy: window.orientation, held, isApple: isApple() });
}

export function vibrate() {
  if (navigator.userActivation?.hasBeenActive !== false) navigator.vibrate?.(25);
}
