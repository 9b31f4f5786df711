/** The names that have some known stretches, with any text between them. */
export class NamePattern {
  static readonly any: NamePattern = new NamePattern(["", ""]);

  /** A single stretch is a whole name. */
  constructor(readonly stretches: readonly string[]) {}

  static exactly(name: string): NamePattern {
    return new NamePattern([name]);
  }

  /** Reads a pattern in which `*` stands for any text. */
  static parse(text: string): NamePattern {
    return new NamePattern(text.split("*"));
  }

  /** The only name that matches, if there is only one. */
  get wholeName(): string | undefined {
    return this.stretches.length === 1 ? this.stretches[0] : undefined;
  }

  /** The pattern for these names after a wrapper has put its own text around them. */
  framedBy(framing: Framing | undefined): NamePattern {
    const { prefix = "", suffix = "" } = framing ?? {};
    const last = this.stretches.length - 1;
    return new NamePattern(
      this.stretches.map((each, at) => (at === 0 ? prefix : "") + each + (at === last ? suffix : "")),
    );
  }

  matches(name: string): boolean {
    if (this.stretches.length === 1) return name === this.wholeName;
    const last = this.stretches.at(-1) ?? "";
    let at = 0;
    for (const [index, stretch] of this.stretches.slice(0, -1).entries()) {
      const found = name.indexOf(stretch, at);
      if (found < 0 || (index === 0 && found > 0)) return false;
      at = found + stretch.length;
    }
    return name.endsWith(last) && name.length - last.length >= at;
  }

  toString(): string {
    return this.stretches.join("*").replace(/\*+/g, "*");
  }
}

/** What a wrapper puts around the text that it is given, to make a name. */
export interface Framing {
  readonly prefix: string;
  readonly suffix: string;
}
