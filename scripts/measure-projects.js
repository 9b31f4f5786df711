// Checks the public projects of scripts/projects.json, first as they are and then with the listed mistakes in memory.
// After a build: node scripts/measure-projects.js <folder of checkouts> [list.json]
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { Analysis } from "../dist/server/analysis/analysis.js";
import { normalizePath } from "../dist/server/workspace/paths.js";
import { Workspace } from "../dist/server/workspace/workspace.js";

const codesByKind = {
  typo: ["unknown-name", "blocked-name"],
  missing: ["unknown-name", "blocked-name"],
  argument: ["argument-type"],
};

const lineAt = (text, offset) => text.slice(0, offset).split("\n").length;

function withMistake(text, { line, column, length, to }) {
  const lines = text.split("\n");
  lines[line - 1] = lines[line - 1].slice(0, column - 1) + to + lines[line - 1].slice(column - 1 + length);
  return lines.join("\n");
}

function isReported(workspace, analysis, path, { line, kind }) {
  const text = workspace.text(path);
  const isOnLine = ({ start, end }) => lineAt(text, start) <= line && line <= lineAt(text, end);
  return analysis
    .report(path)
    .diagnostics.some(({ place, code }) => isOnLine(place) && codesByKind[kind].includes(code));
}

function measure(root, planted) {
  const workspace = new Workspace({ roots: [root] });
  const analysis = new Analysis(workspace);
  const reports = analysis.reportAll(workspace.sourceFiles());
  for (const { place, severity, message } of reports.flatMap((report) => report.diagnostics)) {
    const line = lineAt(workspace.text(place.file), place.start);
    console.log(`  ${workspace.relative(place.file)}:${line} ${severity}: ${message}`);
  }
  const pathOf = ({ file }) => `${root}/${file}`;
  // A line that was reported before the mistake was made does not show that the mistake is found.
  const masked = planted.filter((mistake) => isReported(workspace, analysis, pathOf(mistake), mistake));
  for (const mistake of planted)
    workspace.setBuffer(pathOf(mistake), withMistake(workspace.text(pathOf(mistake)), mistake));
  const outcomes = planted.map((mistake) => ({
    ...mistake,
    isFound: !masked.includes(mistake) && isReported(workspace, analysis, pathOf(mistake), mistake),
  }));
  workspace.dispose();
  return outcomes;
}

const [checkouts, list = new URL("projects.json", import.meta.url)] = process.argv.slice(2);
if (!checkouts) {
  console.error("Usage: node scripts/measure-projects.js <folder of checkouts> [list.json]");
  process.exit(2);
}

const outcomes = [];
for (const { repo, commit, planted = [] } of JSON.parse(readFileSync(list, "utf8"))) {
  const folder = resolve(checkouts, `${repo.replace("/", "+")}-${commit.slice(0, 8)}`);
  if (!existsSync(folder)) {
    console.error(`Check out ${repo} at ${commit} into ${folder}.`);
    process.exit(2);
  }
  console.log(repo);
  for (const mistake of measure(normalizePath(folder), planted)) {
    outcomes.push(mistake);
    if (!mistake.isFound) console.log(`  missed the planted ${mistake.kind} at ${mistake.file}:${mistake.line}`);
  }
}
for (const kind of Object.keys(codesByKind)) {
  const ofKind = outcomes.filter((each) => each.kind === kind);
  console.log(`${kind}: ${ofKind.filter(({ isFound }) => isFound).length} of ${ofKind.length} found`);
}
