import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Analysis } from "../../server/analysis/analysis.js";
import { normalizePath } from "../../server/workspace/paths.js";
import { Workspace } from "../../server/workspace/workspace.js";

const checkout = fileURLToPath(new URL("../..", import.meta.url));

export function writeFiles(root: string, files: Record<string, string | Uint8Array>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
}

/** A folder of the given files, with `callsight` installed in it, and an analysis of it. */
export function createProject(files: Record<string, string | Uint8Array>) {
  const root = normalizePath(mkdtempSync(join(tmpdir(), "callsight-")));
  writeFiles(root, files);
  mkdirSync(join(root, "node_modules"), { recursive: true });
  symlinkSync(checkout, join(root, "node_modules/callsight"), "junction");
  const workspace = new Workspace({ roots: [root] });
  return {
    root,
    path: (name: string) => `${root}/${name}`,
    workspace,
    analysis: new Analysis(workspace),
    dispose() {
      workspace.dispose();
      rmSync(root, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

export function snapshotOf({ analysis }: { analysis: Analysis }) {
  return analysis.read((snapshot) => snapshot);
}
