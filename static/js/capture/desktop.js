/** What a desktop says while the session runs on a phone. */
import { config } from "./config.js";
import { isHandheld } from "./device.js";
import { fill, phrase } from "./screens.js";
import { waitFor, whenAborted } from "./time.js";

export function describePhone(status) {
  if (!status) return;
  const idle = status.hint ? "phone-again" : "phone-waiting";
  fill("phone", phrase({ idle, analyzing: "phone-analyzing" }[status.state] ?? "phone-busy"));
}

/** Offers a desktop the way back to its QR code from `screen`, and resolves if it is taken. */
export function wayBack(screen, signal) {
  const button = document.getElementById("way-back");
  button.hidden = isHandheld() || ["desktop", "unavailable", "no-attempts"].includes(screen);
  whenAborted(signal, () => (button.hidden = true));
  return waitFor((done) => button.addEventListener("click", done, { signal }), signal);
}

export function prepareDesktop() {
  const { hostname } = new URL(config.absolute_url);
  document.getElementById("loopback-note").hidden = !/^(localhost|127\.[\d.]+|\[::1\])$/.test(hostname);
  describePhone(config.status);
}
