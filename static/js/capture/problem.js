/** The customer has confirmed that they want to stop. */
export class Cancelled extends Error {}

/** Something that the customer can act on, named after the screen that explains it. */
export class Problem extends Error {
  constructor(screen) {
    super(screen);
    this.screen = screen;
  }
}
