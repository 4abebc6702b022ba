/** What kind of device and browser this is. */
const agent = navigator.userAgent;
const SOCIAL_APP = /FBAN|FBAV|FB_IAB|Instagram|\bLine\/|MicroMessenger|Snapchat|LinkedInApp|musical_ly|TikTok|BytedanceWebview/;

export const isHandheld = () =>
  /Android|iPhone|iPad|Mobile/.test(agent) ||
  // An iPad calls itself a Mac.
  (/Macintosh/.test(agent) && navigator.maxTouchPoints > 1) ||
  matchMedia("(pointer: coarse)").matches;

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

export const screenAngle = () => ((screen.orientation?.angle ?? window.orientation ?? 0) + 360) % 360;

export function vibrate() {
  if (navigator.userActivation?.hasBeenActive !== false) navigator.vibrate?.(25);
}
