/** Ends a build whose problems have been reported already. */
export class BuildFailure extends Error {
  override name = "BuildFailure";
  readonly exitCode: number;

  constructor(exitCode: number) {
    super("The site was not built, because of the problems above.");
    this.exitCode = exitCode;
    // Astro prints the stack, which would bury the report under frames that say nothing.
    this.stack = "";
  }
}
