const patienceMilliseconds: number = 200;

/** Joins pieces of output into lines, since a log channel ends each message with a line break. */
export class OutputLines {
  private unfinished: string = "";
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly print: (lines: string) => void) {}

  write(text: string): void {
    const all: string = this.unfinished + text;
    const end: number = all.lastIndexOf("\n");
    this.unfinished = all.slice(end + 1);
    if (end >= 0) this.print(all.slice(0, end));
    // A line that stays unfinished, such as a row of progress dots, is shown as far as it has come.
    if (this.unfinished) this.timer ??= setTimeout(() => this.flush(), patienceMilliseconds);
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.unfinished) this.print(this.unfinished);
    this.unfinished = "";
  }
}
