import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Locator } from "../../server/features/locator.js";

const markerPattern = /^\s*\/\/\s*?(\^+) (warning |hint |information )?([a-z-]+)(?:: (.*))?$/;

/**
 * A fixture is a text of `//// name` lines, each followed by that file's content. A comment of carets expects a
 * diagnostic on the characters above them: `// ^^^ [warning] code[: part of the message]`.
 */
function parseFixture(text: string) {
  const files: Record<string, string> = {};
  const expected: { where: string; message: string }[] = [];
  for (const section of text.split(/^\/\/\/\/ /m).slice(1)) {
    const [name, ...lines] = section.split("\n");
    const kept: string[] = [];
    for (const line of lines) {
      const marker = markerPattern.exec(line);
      if (!marker) {
        kept.push(line);
        continue;
      }
      const [, carets, severity = "error ", code, message = ""] = marker;
      const column = line.indexOf("^") + 1;
      expected.push({
        where: `${name}:${kept.length}:${column}-${column + carets.length} ${severity}${code}`,
        message,
      });
    }
    files[name] = kept.join("\n");
  }
  return { files, expected };
}

export function fixturesIn(folder: string) {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".txt"))
    .map((name) => ({ name, ...parseFixture(readFileSync(join(folder, name), "utf8")) }));
}

/** Every diagnostic of a project, in the terms of a fixture's markers. */
export function diagnosticsOf({ root, workspace, analysis }) {
  const files = new Set([...workspace.sourceFiles(), ...analysis.staleFiles()]);
  const locator = new Locator(workspace);
  return [...files].flatMap((file) =>
    analysis.report(file).diagnostics.map(({ place, severity, code, message }) => {
      const { start, end } = locator.rangeOf(place);
      const range = `${start.line + 1}:${start.character + 1}-${end.character + 1}`;
      return { where: `${place.file.slice(root.length + 1)}:${range} ${severity} ${code}`, message };
    }),
  );
}
