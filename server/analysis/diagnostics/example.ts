import type { Example } from "./kind.js";

/** The file that an example's fix applies to, with its text before and after. */
export function mendedFile({ files, fix }: Example): { name: string; before: string; after: string } {
  const [name, before] = Object.entries(files).at(-1) ?? ["", ""];
  if (before.split(fix.from).length !== 2) throw new Error(`${fix.from} has to stand exactly once in ${name}.`);
  return { name, before, after: before.replace(fix.from, () => fix.to) };
}

/** The lines that an example's fix removes and adds, each with its sign. */
export function changedLines(example: Example): string {
  const { before, after } = mendedFile(example);
  const onlyIn = (text: string, other: string, sign: string): string[] =>
    text.split("\n").flatMap((line) => (other.split("\n").includes(line) ? [] : `${sign} ${line}`));
  return [...onlyIn(before, after, "-"), ...onlyIn(after, before, "+")].join("\n");
}
