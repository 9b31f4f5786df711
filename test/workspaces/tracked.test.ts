import { execFileSync } from "node:child_process";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { discoverFiles } from "../../server/workspace/discover.js";
import { normalizePath } from "../../server/workspace/paths.js";
import { layOut } from "./support.js";

const files = {
  ".gitignore": "*.js\nmade\ndist-main\n",
  "dist-main/stale.js": "",
  "a.js": "",
  "b.js": "",
  "made/deep/kept.ts": "",
  "made/deep/left.ts": "",
  "made/node_modules/c.ts": "",
};

test.each([
  ["2", "sha1"],
  ["3", "sha256"],
  ["4", "sha1"],
])("files that git tracks count though they are ignored, with an index of version %s and %s", (version, hash) => {
  const root = normalizePath(layOut({ files }).root);
  const git = (...args: string[]) => execFileSync("git", args, { cwd: root });
  git("init", "-q", `--object-format=${hash}`);
  git("add", "-f", "dist-main/stale.js", "made/deep/kept.ts", "made/node_modules/c.ts");
  git("add", "-f", ...(version === "3" ? ["--intent-to-add"] : []), "a.js");
  git("update-index", "--index-version", version);
  const found = [...discoverFiles([root])].map((path) => posix.relative(root, path));
  expect(found.sort()).toEqual([".gitignore", "a.js", "made/deep/kept.ts"]);
});
