/** The customer has confirmed that they want to stop. */
export class Cancelled extends Error {}

/**
 * Something that the customer can act on, named after the screen that explains it.
 * `status` is the session's, where that is what showed the problem.
 */
export class Problem extends Error {
  constructor(screen, status) {
    super(screen);
    this.screen = screen;
    this.status = status;
  }
}
