import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { diagnosticsOf, fixturesIn } from "../support/fixtures.js";
import { createProject } from "../support/project.js";

/** The reasons that the troubleshooting page explains. Each is code in the first column of a table. */
const documentedReasons = readFileSync(new URL("../../docs/troubleshooting.md", import.meta.url), "utf8")
  .split("\n")
  .flatMap((line) => line.split("|")[1]?.match(/(?<=`)[^`,][^`]*(?=`)/g) ?? [])
  .map((reason) => new RegExp(`^${reason.replaceAll("…", ".+")}$`));

test.each(fixturesIn(fileURLToPath(new URL("fixtures", import.meta.url))))("$name", ({ files, expected }) => {
  const project = createProject(files);
  onTestFinished(project.dispose);
  const found = diagnosticsOf(project).map(({ where, message }) => {
    const marker = expected.find((each) => each.where === where && message.includes(each.message));
    return `${where}: ${marker ? marker.message : message}`;
  });
  expect(found.sort()).toEqual(expected.map(({ where, message }) => `${where}: ${message}`).sort());
  const reasons = [...project.workspace.sourceFiles()].flatMap((file) => project.analysis.report(file).unchecked);
  expect(reasons.filter(({ reason }) => !documentedReasons.some((pattern) => pattern.test(reason)))).toEqual([]);
});
