import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/toolchain/paths.js";
import { pages, textOf } from "./pages.js";

/** A page may give a path from any of these folders. */
const bases = ["", "server", "server/analysis", "shared", "test"];

/** The recipes have the reader write these files. */
const toBeWritten = /padded-name|tiny-rpc/;

test.each(pages.filter((page) => page.startsWith("docs/contributing/")))(
  "each source file that %s names exists",
  (page) => {
    const paths = [...textOf(page).matchAll(/`((?:[\w-]+\/)+[\w.-]+\.(?:ts|js|txt|json))`/g)].map(([, path]) => path);
    const missing = paths.filter(
      (path) => !toBeWritten.test(path) && !bases.some((base) => existsSync(join(root, base, path))),
    );
    expect(missing).toEqual([]);
  },
);
