// Users depend on each line in promised/. A name may be added, but never removed or renamed.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { root } from "../../scripts/toolchain/paths.js";
import { callsight } from "../cli/command-line.js";
import { offered } from "./offered.js";

const folder = new URL("promised/", import.meta.url);
const promisedIn = (area) =>
  readFileSync(new URL(`${area}.txt`, folder), "utf8")
    .trim()
    .split("\n");
const without = (names, others) => [...new Set(names)].filter((name) => !others.includes(name));

test.each(readdirSync(folder).map((file) => file.replace(/\.txt$/, "")))("%s: the names are as promised", (area) => {
  const [promised, current] = [promisedIn(area), offered[area]()];
  expect(without(promised, current), "A name may be added, but never removed. Bring back").toEqual([]);
  expect(without(current, promised), `Describe in the docs, and add to test/api/promised/${area}.txt`).toEqual([]);
});

const flags = promisedIn("command-line").flatMap((line) => /^callsight (\w+ --[\w-]+)$/.exec(line)?.[1] ?? []);

// The list is compared with the help, which could name a flag that the parser has lost.
test.each(flags)("the parser knows %s", (line) => {
  // The first unknown flag is the one that is refused. The value in between suits a flag that takes one.
  const valued = callsight(root, "--help").stdout.includes(`${line.split(" ")[1]} <`);
  const { stderr } = callsight(root, ...line.split(" "), ...(valued ? ["1"] : []), "--no-such-flag", "name");
  expect(stderr).toContain("Unknown option '--no-such-flag'");
});
