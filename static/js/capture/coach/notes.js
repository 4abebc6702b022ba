/** Draws what the coach has to say. */
import { fill, phrase, screenNamed } from "../screens.js";

const root = screenNamed("stage");

function mark(name, value) {
  if (value) root.dataset[name] = value;
  else delete root.dataset[name];
}

/** `advice` is the server's code, or null. `isOverruled` adds that Start works all the same. */
export function showFraming(advice, isOverruled = false) {
  mark("framing", advice);
  fill("framing", advice && phrase(`framing-${advice}`));
  fill("overruled", advice && isOverruled ? phrase("start-anyway") : "");
}

/** Shows the wrong movement beside the right one, for a move in `direction`. Null hides them. */
export function showFault(fault, direction = null) {
  mark("fault", fault);
  mark("faultDirection", fault && direction);
}
