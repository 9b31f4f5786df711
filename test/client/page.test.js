import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import manifest from "../../client/manifest.json" with { type: "json" };
import { stageHelp, stagePage } from "../../scripts/extension/page.js";
import { diagnosticKinds } from "../../server/analysis/diagnostics/list.js";
import { createProject } from "../support/project.js";

const folder = mkdtempSync(join(tmpdir(), "callsight-page-"));
afterAll(() => rmSync(folder, { recursive: true }));
stageHelp(folder);

const staged = (path) => readFileSync(join(folder, path), "utf8");
const targetsIn = (markdown) => [...markdown.matchAll(/\]\(([^)]+)\)/g)].map(([, target]) => target);

function page(imagesUrl = "") {
  stagePage(folder, imagesUrl);
  return staged("README.md");
}

test.each(["Electron", "VS Code", "webview", "Meteor", "Socket.IO", "Tauri", "NestJS", "browser extension"])(
  "the page and the keywords name %s",
  (platform) => {
    expect(page().toLowerCase()).toContain(platform.toLowerCase());
    expect(manifest.keywords.join().replace("vscode", "vs code")).toContain(platform.toLowerCase());
  },
);

test("the page refers to no file, and has pictures only where they are published", () => {
  expect(page()).toContain("npm install callsight");
  expect(targetsIn(page())).toEqual([]);
  const targets = targetsIn(page("https://example.com/images/"));
  expect(targets).toContain("https://example.com/images/hover.png");
  expect(targets.filter((target) => !target.startsWith("https://"))).toEqual([]);
});

test("each code has its explanation, with no link that leads nowhere", () => {
  expect(readdirSync(join(folder, "explanations"))).toHaveLength(diagnosticKinds.length);
  for (const { code, summary } of diagnosticKinds) {
    expect(staged(`explanations/${code}.callsight.md`)).toContain(`# ${code}\n\n${summary}`);
    expect(targetsIn(staged(`explanations/${code}.callsight.md`))).toEqual([]);
  }
});

test.each(["README.md", "walkthrough/mistake.md", "walkthrough/register.md"])(
  "%s shows the message that its example gets",
  (path) => {
    page();
    const [, code] = /```[jt]s(?: ignore)?\n(.*?)```/s.exec(staged(path));
    const project = createProject({ "main.ts": code });
    const { diagnostics } = project.analysis.report(project.path("main.ts"));
    project.dispose();
    expect(diagnostics).toHaveLength(1);
    expect(staged(path)).toContain(` ${diagnostics[0].message}\n`);
  },
);
