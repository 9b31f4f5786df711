// Plants a typo in each call of a registered name, in memory, and says how many are reported:
// node scripts/plant-typos.js <project>…
import { Analysis } from "../dist/server/analysis/analysis.js";
import { normalizePath } from "../dist/server/workspace/paths.js";
import { Workspace } from "../dist/server/workspace/workspace.js";

/** Calls are found by their text, so that one which the analysis overlooks counts as a miss. */
const literalCall =
  /\b((?:invoke|send|reply|executeCommand|call|apply)(?:Sync|Async|Promise)?)(?:<[^()]*>)?(?:\?\.)?\s*\(\s*(["'`])([^"'`\n$]+)\2/dg;

const typos = [
  (name, at) => name.slice(0, at) + name.slice(at + 1),
  (name, at) => name.slice(0, at) + name[at] + name.slice(at),
  (name, at) => `${name.slice(0, at)}q${name.slice(at + 1)}`,
  (name, at) => name.slice(0, at - 1) + name[at] + name[at - 1] + name.slice(at + 1),
];

function misspell(name, turn, taken) {
  for (let attempt = turn; ; attempt++) {
    const typo = typos[attempt % typos.length](name, 1 + ((attempt * 7) % Math.max(1, name.length - 1)));
    if (!taken.has(typo)) return typo;
  }
}

/** Whether an offset is outside comments and strings, as far as that can be told without parsing. */
function isCode(text, offset) {
  const before = text.slice(0, offset).replace(/(["'`]).*?\1|\/\/.*(?=\n)/g, "");
  return (
    !/["'`]|\/\//.test(before.slice(before.lastIndexOf("\n") + 1)) &&
    before.lastIndexOf("/*") <= before.lastIndexOf("*/")
  );
}

/** The literal names in a file's calls, and the constants that the analysis has resolved to one name. */
function targetsIn(analysis, file, text, registered) {
  const literals = [...text.matchAll(literalCall)]
    .filter((match) => isCode(text, match.index))
    .map((match) => ({
      kind: "literal",
      name: match[3],
      start: match.indices[3][0] - 1,
      end: match.indices[3][1] + 1,
    }));
  const others = analysis
    .read(({ names }) => names.sitesIn(file))
    .filter(({ role, names, framing }) => role === "call" && names.length === 1 && !framing)
    // A string that is not the name is a key that picks it from a table.
    .filter(
      ({ names, namePlace }) => !/["']/.test(text[namePlace.start]) || names[0].spelling?.start === namePlace.start + 1,
    )
    .map(({ names, namePlace: { start, end } }) => ({ kind: "other", name: names[0].text, start, end }));
  const distinct = new Map([...others, ...literals].map((target) => [target.start, target]));
  return [...distinct.values()].filter(({ name }) => registered.has(name)).sort((a, b) => a.start - b.start);
}

for (const folder of process.argv.slice(2)) {
  const workspace = new Workspace({ roots: [normalizePath(folder)] });
  const analysis = new Analysis(workspace);
  const registered = new Set(analysis.read(({ names }) => names.allEntries()).map(({ name }) => name.text));
  const files = workspace.sourceFiles().map((file) => {
    const text = workspace.text(file) ?? "";
    return { file, text, targets: targetsIn(analysis, file, text, registered) };
  });
  const planted = [];
  for (const { file, text, targets } of files.filter(({ targets }) => targets.length > 0)) {
    let changed = "";
    let copied = 0;
    for (const { kind, name, start, end } of targets) {
      changed += text.slice(copied, start);
      planted.push({ kind, file, name, start: changed.length });
      changed += JSON.stringify(misspell(name, planted.length, registered));
      copied = end;
    }
    workspace.setBuffer(file, changed + text.slice(copied));
  }
  const missed = planted.filter(({ file, start }) =>
    analysis.report(file).diagnostics.every(({ code, place }) => code !== "unknown-name" || place.start !== start),
  );
  const score = (kind) => {
    const count = (list) => list.filter((each) => each.kind === kind).length;
    return `${count(planted) - count(missed)} of ${count(planted)}`;
  };
  console.log(`${folder}: ${score("literal")} in literals, ${score("other")} in place of constants`);
  for (const { file, name, start } of missed) {
    console.log(
      `  missed ${workspace.relative(file)}:${workspace.text(file).slice(0, start).split("\n").length} ${name}`,
    );
  }
  workspace.dispose();
}
