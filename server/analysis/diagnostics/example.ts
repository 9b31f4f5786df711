/** A small project with the fault, and the replacement in its last file that mends it. */
export interface Example {
  readonly files: Readonly<Record<string, string>>;
  readonly fix: { readonly from: string; readonly to: string };
}

/** The start of an example that uses Callsight's own registry. */
export function withRegistry(imports: string, lines: string): Example["files"] {
  return { "main.ts": `import { ${imports} } from "callsight";\n\nconst registry = createRegistry();\n${lines}\n` };
}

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
