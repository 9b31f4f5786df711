import { expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";
import { caller, registryText } from "../protocol/sample.js";
import { callsight } from "./command-line.js";

const good = 'registry.call("math.add", 1, 2);';
const bad = 'registry.call("nope");';
const hidesNothing = "this callsight-ignore hides nothing";

function unusedIn(name: string, text: string, config = {}) {
  const files = { "registry.ts": registryText, [name]: text, "callsight.json": JSON.stringify(config) };
  const { analysis, path } = projectForTest(files);
  return analysis
    .report(path(name))
    .unusedIgnores.map(({ place, reason }) => [text.slice(place.start, place.end), reason]);
}

test.each([
  [`// callsight-ignore\n${good}`, "// callsight-ignore"],
  [`  /* callsight-ignore argument-type */\r\n${bad}`, "/* callsight-ignore argument-type */"],
  [`// callsight-ignore -- why\n\n${bad}`, "// callsight-ignore -- why"],
  [`// callsight-ignore argument-type\n// callsight-ignore unknown-name\n${bad}`, "// callsight-ignore argument-type"],
  [`${good}\n// callsight-ignore`, "// callsight-ignore"],
])("%j hides nothing", (code, comment) => {
  expect(unusedIn("a.ts", caller(code))).toEqual([[comment, hidesNothing]]);
});

test.each([
  `// callsight-ignore\n${bad}`,
  `// callsight-ignore unknown-name, argument-type\n${bad}`,
  `const sample = \`\n// callsight-ignore\n\`;`,
  `const sample = \`\${1}\n// callsight-ignore\n\`;`,
  "// callsight-ignored",
])("%j is left alone", (code) => {
  expect(unusedIn("a.ts", caller(code))).toEqual([]);
});

test("a misspelt code is named", () => {
  expect(unusedIn("a.ts", caller(`// callsight-ignore unknown-nam\n${bad}`))).toEqual([
    [expect.any(String), `${hidesNothing}: "unknown-nam" is no diagnostic code; did you mean "unknown-name"?`],
  ]);
});

test("a file without any call is looked at too, and an excluded one is not", () => {
  const text = "// callsight-ignore\nexport {};";
  expect(unusedIn("a.ts", text)).toHaveLength(1);
  expect(unusedIn("a.ts", text, { exclude: ["a.ts"] })).toEqual([]);
});

test("a comment for a code that is switched off is kept for when it is on again", () => {
  expect(unusedIn("a.ts", caller(`// callsight-ignore\n${bad}`), { severity: { "unknown-name": "off" } })).toEqual([]);
});

test("in markup, a comment is used by any line of its tag", () => {
  const component = (name: string) => `<script setup>\n${caller("")}</script>
<template>
  <!-- callsight-ignore -->
  <p
    @click="registry.call('${name}', 1, 2)"
  />
</template>`;
  expect(unusedIn("a.vue", component("nope"))).toEqual([]);
  expect(unusedIn("a.vue", component("math.add"))).toEqual([["<!-- callsight-ignore -->", hidesNothing]]);
});

test("the command line points it out, and still succeeds", () => {
  const { root } = projectForTest({ "registry.ts": registryText, "a.ts": caller(`// callsight-ignore\n${good}`) });
  const check = (format: string) => callsight(root, "check", "--max-warnings=0", "--format", format);
  expect(check("pretty")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`  a.ts:2:1: ${hidesNothing}\n`),
  });
  expect(check("github").stdout).toContain(
    `::notice file=a.ts,line=2,endLine=2,col=1,endColumn=20,title=callsight::this`,
  );
  expect(JSON.parse(check("json").stdout)).toMatchObject({
    diagnostics: [],
    unusedIgnores: [{ file: "a.ts", line: 2, reason: hidesNothing }],
  });
});
