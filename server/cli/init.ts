import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import { relative } from "node:path";
import { parseArgs } from "node:util";
import { Analysis } from "../analysis/analysis.js";
import type { Dialect } from "../analysis/sites/dialect.js";
import { discoveredDialects, withDialects } from "../features/pin-dialects.js";
import { isInside, joinPath } from "../workspace/paths.js";
import { projectFolderAt } from "../workspace/project-folder.js";
import { createFile, replaceFile } from "../workspace/write-text.js";
import { exitCodes } from "./command.js";
import { print } from "./output.js";
import { withPath } from "./path-command.js";
import { printable } from "./terminal-text.js";

export function main(args: string[]): number {
  const { positionals } = parseArgs({ args, allowPositionals: true });
  return withPath("init", positionals, (workspace, path, folder) => {
    // A new file below an existing one would take that one's settings away from its folder.
    const governing = workspace.configOf(joinPath(folder, "_"))?.path;
    const target: string = governing ?? joinPath(projectFolderAt(folder), "callsight.json");
    const label: string = printable(relative(process.cwd(), target));
    const found: Dialect[] = new Analysis(workspace).read((snapshot) =>
      discoveredDialects(snapshot, (file) => isInside(file, path) && workspace.configOf(file)?.path === governing),
    );
    const declarations: Dialect[] = found.flatMap(({ declaration }) => declaration ?? []);
    if (declarations.length > 0) write(target, label, declarations);
    for (const { name, declaration } of found) {
      const outcome = declaration ? `was declared in ${label}` : "stays discovered, since no dialect can describe it";
      print(`${printable(name)} ${outcome}.\n`);
    }
    if (found.length === 0) print("Found no undeclared registry. Nothing was written.\n");
    return exitCodes.success;
  });
}

function write(target: string, label: string, declarations: readonly Dialect[]): void {
  const exists: boolean = existsSync(target);
  if (exists && !isUtf8(readFileSync(target))) throw new Error(`Nothing was written: ${label} is not in UTF-8.`);
  const before: string = exists ? readFileSync(target, "utf8") : "{}\n";
  const mark: string = before.startsWith("\uFEFF") ? "\uFEFF" : "";
  const text: string | undefined = withDialects(before.slice(mark.length), declarations);
  if (text === undefined) throw new Error(`Nothing was written: ${label} has mistakes. "callsight check" lists them.`);
  (exists ? replaceFile : createFile)(target, mark + text);
}
