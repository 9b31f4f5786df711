import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";
import { diagnosticsOf, fixturesIn } from "../support/fixtures.js";

const page = readFileSync(new URL("../../docs/reference/recipes.md", import.meta.url), "utf8");
const recipes = new Map(
  [...page.matchAll(/```jsonc\r?\n(.*?)```/gs)].map(([, config]) => [
    `${JSON.parse(config).dialects[0].name}.txt`,
    config,
  ]),
);
const fixtures = fixturesIn(fileURLToPath(new URL("recipes", import.meta.url)));

test("each recipe has a fixture", () => {
  expect([...recipes.keys()].sort()).toEqual(fixtures.map(({ name }) => name).sort());
});

test.each(fixtures)("the recipe finds what $name marks, and nothing else", ({ name, files, expected }) => {
  const found = diagnosticsOf(projectForTest({ ...files, "callsight.json": recipes.get(name) ?? "" }));
  expect(found.map(({ where }) => where).sort()).toEqual(expected.map(({ where }) => where).sort());
});
