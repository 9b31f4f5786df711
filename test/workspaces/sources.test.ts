import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { Workspace } from "../../server/workspace/workspace.js";
import { writeFiles } from "../support/project.js";
import { calling, registry, using } from "./layouts.js";
import { layOut } from "./support.js";

const files = { ".gitignore": "made", "registry.ts": registry, "main.ts": calling("./registry.js") };
const made = { "made/more.ts": using("../registry.js", 'registry.register("nope", () => 1);') };

function open(more = {}) {
  const project = layOut({ files: { ...files, ...more } });
  const codes = () => project.analysis.report(project.path("main.ts")).diagnostics.map(({ code }) => code);
  return { ...project, codes };
}

test("an ignored script counts while it is imported, not because it is open", () => {
  const { workspace, path, codes } = open(made);
  workspace.setBuffer(path("made/more.ts"), made["made/more.ts"]);
  expect(codes()).toEqual(["unknown-name"]);
  workspace.setBuffer(path("main.ts"), `${files["main.ts"]}import "./made/more.js";`);
  expect(codes()).toEqual([]);
  workspace.closeBuffer(path("main.ts"));
  expect(codes()).toEqual(["unknown-name"]);
});

test("an imported script counts once it is generated, and until it is deleted", () => {
  const { workspace, root, path, codes } = open({ "start.ts": 'import "./made/more.js";' });
  expect(codes()).toEqual(["unknown-name"]);
  writeFiles(root, made);
  workspace.filesChanged([path("made")]);
  expect(codes()).toEqual([]);
  rmSync(path("made"), { recursive: true });
  workspace.filesChanged([path("made")]);
  expect(codes()).toEqual(["unknown-name"]);
});

test("a script that is rewritten as output stops counting", () => {
  const more = using("./registry.js", 'registry.register("nope", () => 1);');
  const { workspace, root, path, codes } = open({ "more.js": more });
  expect(codes()).toEqual([]);
  writeFiles(root, { "more.js": `${more}//# sourceMappingURL=more.js.map` });
  workspace.filesChanged([path("more.js")]);
  expect(codes()).toEqual(["unknown-name"]);
});

test("output is left out without the compiler", () => {
  const { workspace, analysis, path } = layOut({
    files: {
      "tsconfig.json": '{ "compilerOptions": { "outDir": "out", "baseUrl": "." } }',
      "main.ts": 'import "other";',
      "out/old.js": registry,
    },
  });
  expect(analysis.staleFiles()).toEqual([]);
  expect(workspace.sourceFiles()).toEqual([path("main.ts")]);
  expect(workspace.compilerStarted).toBe(false);
});

test("a repository's .gitignore holds in a folder of it, unless it names that folder", () => {
  const { path } = layOut({ files: { ".git/HEAD": "", ".gitignore": "made", "app/a.ts": "", "app/made/b.ts": "" } });
  expect(new Workspace({ roots: [path("app")] }).sourceFiles()).toEqual([path("app/a.ts")]);
  expect(new Workspace({ roots: [path("app/made")] }).sourceFiles()).toEqual([path("app/made/b.ts")]);
});

test.runIf(process.platform === "linux")("a .gitignore tells upper from lower case, as git does on Linux", () => {
  const { workspace, path } = layOut({ files: { ".gitignore": "logs", "logs/a.ts": "", "src/Logs/b.ts": "" } });
  expect(workspace.sourceFiles()).toEqual([path("src/Logs/b.ts")]);
});

test.each([
  ["src\\old", "src/old/a.ts"],
  [".\\src\\old\\", "src/old/a.ts"],
  ["src\\**\\*.old.ts", "src/deep/a.old.ts"],
  ["src/\\[id\\]", "src/[id]/a.ts"],
  ["src/\\+page.ts", "src/+page.ts"],
  ["src/\\@old", "src/@old/a.ts"],
])("the exclude glob %s covers %s", (glob, file) => {
  const { workspace, path } = layOut({ files: { "callsight.json": JSON.stringify({ exclude: [glob] }) } });
  const excludes = (name: string) => workspace.configOf(path(name))?.excludes(path(name));
  expect([excludes(file), excludes("src/i/a.ts")]).toEqual([true, false]);
});
