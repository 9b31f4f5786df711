import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { diagnosticsOf, fixturesIn } from "../support/fixtures.js";
import { createProject } from "../support/project.js";

test.each(fixturesIn(fileURLToPath(new URL("fixtures", import.meta.url))))("$name", ({ files, expected }) => {
  const project = createProject(files);
  onTestFinished(project.dispose);
  const found = diagnosticsOf(project).map(({ where, message }) => {
    const marker = expected.find((each) => each.where === where && message.includes(each.message));
    return `${where}: ${marker ? marker.message : message}`;
  });
  expect(found.sort()).toEqual(expected.map(({ where, message }) => `${where}: ${message}`).sort());
});
