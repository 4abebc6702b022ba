/** Something that the customer can act on, named after the screen that explains it. */
export class Problem extends Error {
  constructor(screen) {
    super(screen);
    this.screen = screen;
  }
}
