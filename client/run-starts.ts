import type { RunArgument } from "../server/protocol.js";

/** The usual longest pause between the two clicks of a double click. A short run may be over by then. */
const doubleClickMilliseconds: number = 500;

/** Keeps a run from being started twice: by a double click, or while it is still under way. */
export class RunStarts {
  private readonly underWay: Set<string> = new Set();
  private last: { readonly key: string; readonly at: number } | undefined;

  /** Nothing where the run must not start. `carryOut` gives nothing where the user has cancelled. */
  once<Answer>(
    { uri, title, mayHaveMoved }: RunArgument,
    carryOut: () => Promise<Answer | undefined>,
    now: number = performance.now(),
  ): Promise<Answer | undefined> | undefined {
    const key: string = JSON.stringify([uri, title]);
    // A repetition comes from a command or a button, which a double click does not set off twice.
    const isSecondClick: boolean =
      !mayHaveMoved && this.last?.key === key && now - this.last.at < doubleClickMilliseconds;
    if (isSecondClick || this.underWay.has(key)) return undefined;
    this.last = { key, at: now };
    this.underWay.add(key);
    return carryOut()
      .then((answer) => {
        // Whoever has cancelled in between is not in the middle of a double click.
        if (answer === undefined) this.last = undefined;
        return answer;
      })
      .finally(() => this.underWay.delete(key));
  }
}
