import { CompilerKeepsStopping, isCompilerDeath } from "../workspace/compiler.js";
import type { Workspace } from "../workspace/workspace.js";

/** A compiler that dies more often than this before the work is done is given up on. */
const maximumRestarts = 3;

/** Does work again with a new compiler where the old one died, and gives up on one that keeps dying. */
export class Restarts {
  /** Counted across calls: work that is done in slices begins anew after each death, and would never end. */
  #deaths = 0;
  #givenUp: CompilerKeepsStopping | undefined;

  constructor(private readonly workspace: Workspace) {}

  surviving<Answer>(work: () => Answer): Answer {
    for (;;) {
      if (this.#givenUp) throw this.#givenUp;
      try {
        return work();
      } catch (error) {
        if (!isCompilerDeath(error)) throw error;
        this.workspace.restartCompiler();
        if (++this.#deaths > maximumRestarts) this.#givenUp = new CompilerKeepsStopping(error);
      }
    }
  }

  /** A round of work has ended, so its deaths no longer count. */
  endRound(): void {
    this.#deaths = 0;
  }

  retry(): void {
    this.#givenUp = undefined;
  }
}
