// A variable's name and a comment are no evidence. So no fixture's report may change with either.

import { fileURLToPath } from "node:url";
import fc from "fast-check";
import * as ts from "typescript/ast";
import { expect, test } from "vitest";
import { builtInDialects } from "../../server/analysis/dialects/list.js";
import { calleesOf } from "../../server/analysis/sites/dialect.js";
import { walk } from "../../server/analysis/syntax/control-flow.js";
import { isExported, referencesTo } from "../../server/analysis/syntax/lexical.js";
import { fixturesIn } from "../support/fixtures.js";
import { createProject } from "../support/project.js";

const fixtures = fixturesIn(fileURLToPath(new URL("fixtures", import.meta.url)))
  .filter(({ name }) => !name.startsWith("half-typed"))
  .sort((a, b) => (a.name < b.name ? -1 : 1));

/** Another seed or more runs: INVARIANCE_SEED=7 INVARIANCE_RUNS=500 npx vitest run test/diagnostics/invariance */
const settings = {
  seed: Number(process.env.INVARIANCE_SEED ?? 1),
  numRuns: Number(process.env.INVARIANCE_RUNS ?? 20),
  endOnFailure: true,
};
const anyFixture = fc.constantFrom(...fixtures.map(({ name }) => name));
const filesOf = (name: string) => fixtures.find((fixture) => fixture.name === name).files;
const isScript = (name: string) => /\.[cm]?[jt]sx?$/.test(name) && !/\.d\.ts$|node_modules/.test(name);

function inProject(files, work) {
  const project = createProject(files);
  try {
    return work(project);
  } finally {
    project.dispose();
  }
}

/** Places are given by line, since a new name moves what stands after it. Messages may quote a name, and are left out. */
function reportsOf({ analysis, workspace, path }, files: Record<string, string>) {
  const lineOf = ({ file, start }) =>
    analysis
      .read((snapshot) => snapshot.files.text(file))
      .slice(0, start)
      .split("\n").length;
  const sources = new Set(workspace.sourceFiles());
  return Object.keys(files)
    .filter((name) => sources.has(path(name)))
    .flatMap((name) => {
      const { diagnostics, unchecked, calls, registrations } = analysis.report(path(name));
      return [
        `${name}: ${registrations} registrations, ${calls} calls`,
        ...diagnostics.map(({ place, severity, code }) => `${name}:${lineOf(place)} ${severity} ${code}`),
        ...unchecked.map(({ place }) => `${name}:${lineOf(place)} unchecked`),
      ];
    });
}

/** Where an object cannot be traced, a dialect's rule such as `connection.call` goes by how it is written. */
const spelledByRules = new Set(
  builtInDialects
    .flatMap(({ dialect }) => dialect.sites.flatMap(calleesOf))
    .flatMap((callee) => callee.toLowerCase().split(/\W/)),
);

/** For each function or variable that only its own file can name, the identifiers that spell it. */
function localsIn(tree, othersText: string) {
  const locals = [];
  walk(tree, (node) => {
    const isLocal = (ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node)) && !isExported(node);
    if (!isLocal || !node.name || !ts.isIdentifier(node.name) || spelledByRules.has(node.name.text.toLowerCase()))
      return true;
    const references = referencesTo(node).filter((each) => each !== node.name);
    // Overloads, types, JSDoc, shorthand keys and other scripts would have to change too.
    const word = new RegExp(`(?<![\\w$])${node.name.text.replaceAll("$", "\\$")}(?![\\w$])`, "g");
    const isAllSeen = tree.text.match(word).length === references.length + 1 && !word.test(othersText);
    const isKey = ({ parent }) =>
      ts.isShorthandPropertyAssignment(parent) || ts.isExportSpecifier(parent) || ts.isJsxOpeningLikeElement(parent);
    const isAmbient = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient;
    if (isAllSeen && !isAmbient && !references.some(isKey)) locals.push([node.name, ...references]);
    return true;
  });
  return locals;
}

const misleadingNames = [
  "handleBuildLog",
  "logThing",
  "showError",
  "debugPrint",
  "warnUser",
  "traceIt",
  "emitter",
  "q7",
];

test("a report does not change when local functions and variables are renamed", () => {
  let renamed = 0;
  const property = fc.property(anyFixture, fc.nat(misleadingNames.length - 1), (name, first) => {
    const files = filesOf(name);
    inProject(files, (project) => {
      const before = reportsOf(project, files);
      const texts = Object.keys(files)
        .filter(isScript)
        .flatMap((file) => {
          const tree = project.analysis.read((snapshot) => snapshot.files.tree(project.path(file)));
          const othersText = Object.entries(files)
            .flatMap(([other, text]) => (other === file ? [] : text))
            .join("\n");
          const edits = (tree ? localsIn(tree, othersText) : []).flatMap((identifiers, index) => {
            const round = Math.floor(index / misleadingNames.length) || "";
            const word = misleadingNames[(first + index) % misleadingNames.length] + round;
            return files[file].includes(word)
              ? []
              : identifiers.map((node) => ({ start: node.getStart(), end: node.end, word }));
          });
          renamed += edits.length;
          const text = edits
            .sort((a, b) => b.start - a.start)
            .reduce((text, { start, end, word }) => text.slice(0, start) + word + text.slice(end), files[file]);
          return edits.length > 0 ? [[file, text]] : [];
        });
      for (const [file, text] of texts) project.workspace.setBuffer(project.path(file), text);
      expect(reportsOf(project, files)).toEqual(before);
    });
  });
  fc.assert(property, settings);
  expect(renamed).toBeGreaterThan(settings.numRuns);
});

test("a report does not change when unrelated files and comments spell the project's words", () => {
  const property = fc.property(anyFixture, fc.constantFrom(1, 12, 70), (name, count) => {
    const files = filesOf(name);
    const words = [
      ...new Set(
        Object.values(files)
          .join(" ")
          .match(/[\w$]+/g),
      ),
    ].join(" ");
    const commented = Object.entries(files).map(([file, text]) => [
      file,
      isScript(file) ? `${text}\n// ${words}\n` : text,
    ]);
    const unrelated = Array.from({ length: count }, (_, index) => [
      `unrelated${index}.js`,
      `/* ${words} */\nexport const unrelated${index} = ${index};\n`,
    ]);
    const reports = (all) => inProject(all, (project) => reportsOf(project, files));
    expect(reports(Object.fromEntries([...commented, ...unrelated]))).toEqual(reports(files));
  });
  fc.assert(property, settings);
});
