/** What a desktop says while the session runs on a phone. */
import { config } from "./config.js";
import { fill, phrase } from "./screens.js";

export function describePhone(status) {
  if (!status) return;
  const idle = status.hint ? "phone-again" : "phone-waiting";
  fill("phone", phrase({ idle, analyzing: "phone-analyzing" }[status.state] ?? "phone-busy"));
}

export function prepareDesktop() {
  const { hostname } = new URL(config.absolute_url);
  document.getElementById("loopback-note").hidden = !/^(localhost|127\.[\d.]+|\[::1\])$/.test(hostname);
  describePhone(config.status);
}
