/** The cancel button, which asks first. */
import { Cancelled } from "./problem.js";
import { abortEveryScope, scoped, waitFor } from "./time.js";

const question = document.getElementById("cancel-question");

export const isAsking = () => Boolean(question.open);

/** Waits while the question is open. An answer of yes aborts every scope, and so rejects. */
export async function answered(parent) {
  const closed = ({ signal }) => waitFor((done) => question.addEventListener("close", done, { signal }), signal);
  while (isAsking()) await scoped(closed, parent);
}

function confirmation(signal) {
  const onClick = (id, action) => document.getElementById(id).addEventListener("click", action, { signal });
  onClick("cancel", () => question.showModal());
  onClick("cancel-no", () => question.close());
  return waitFor((done) => onClick("cancel-yes", done), signal);
}

/** The result of `step`, or of `cancel` if the customer stops it. The camera goes off first. */
export async function unlessCancelled(step, cancel) {
  try {
    return await scoped(({ signal }) => {
      // A race, because a step that waits on a permission prompt cannot be aborted.
      const stopped = confirmation(signal).then(() => {
        abortEveryScope(new Cancelled());
        throw new Cancelled();
      });
      return Promise.race([step(), stopped]);
    });
  } catch (error) {
    if (error instanceof Cancelled) return cancel();
    throw error;
  }
}
