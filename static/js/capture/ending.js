/** The last screen, and the way back to the partner. */
import { screenNamed, showFinal } from "./screens.js";

// Long enough to read, or hear, the outcome.
const REDIRECT_DELAY_MS = 2500;
const ON_FINISHING = { success: "success", failed: "failed", timeout: "expired", cancelled: "cancelled", unknown: "unknown" };
const ON_ARRIVING = { ...ON_FINISHING, success: "used", failed: "used" };

function showEnding(name, url, leaving) {
  const part = (role) => screenNamed(name).querySelector(`[data-ending="${role}"]`);
  if (url) part("link").href = url;
  part("link").hidden = !url;
  part("close").hidden = Boolean(url);
  part("leaving").hidden = !leaving;
  showFinal(name);
  if (leaving) setTimeout(() => location.replace(url), REDIRECT_DELAY_MS);
}

export function finish({ status, redirect_url: url }) {
  showEnding(ON_FINISHING[status], url, Boolean(url));
}

/** For a link opened after its session ended. Redirecting here would trap the Back button. */
export function explainEndedLink({ status, redirect_url: url }) {
  showEnding(ON_ARRIVING[status], url, false);
}
