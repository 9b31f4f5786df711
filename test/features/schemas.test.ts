import { expect, test } from "vitest";
import { keysOnOffer, valueChoices } from "../../server/features/completion/values.js";
import { contextOf, projectForTest } from "./cursor.js";

const tsconfig = `{ "compilerOptions": { "strict": true, "paths": { "*": ["./node_modules/callsight/node_modules/*"] } } }`;
const head = `import { createRegistry, reflect, t } from "callsight";
import * as v from "valibot";
import { z } from "zod";
const r = createRegistry()
  .register("zod", reflect((o) => o, [z.object({ size: z.number().min(1), sort: z.enum(["up", "down"]).catch("up") })]))
  .register("valibot", reflect((o) => o, [v.object({ size: v.number(), sort: v.fallback(v.picklist(["up", "down"]), "up") })]))
  .register("own", reflect((n) => n, [t.int]));
`;

test.each(["zod", "valibot"])("the keys and values of a %s schema are completed", (name) => {
  const text = `${head}r.call("${name}", { sort: "", });`;
  const project = projectForTest({ "tsconfig.json": tsconfig, "main.ts": text });
  const [{ snapshot }, file] = [contextOf(project), project.path("main.ts")];
  const values = valueChoices(snapshot, file, text.lastIndexOf('"'), { text: "", cursor: 0 });
  expect(values.map(({ label }) => label).sort()).toEqual(["down", "up"]);
  expect(keysOnOffer(snapshot, file, text.lastIndexOf("}"))?.keys.map(({ label }) => label)).toEqual(["size"]);
});

test.each(["zod", "valibot"])("a %s fallback takes anything, and what the type allows is unchecked", (name) => {
  const calls = [`{ size: 0, sort: 7 }`, `{ size: 1 }`, `{ size: "big" }`].map((each) => `r.call("${name}", ${each});`);
  const { analysis, path } = projectForTest({
    "tsconfig.json": tsconfig,
    "main.ts": `${head}${calls.join("\n")}\nr.call("own", 1);`,
  });
  const { diagnostics, unchecked } = analysis.report(path("main.ts"));
  expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining("expected a number")]);
  expect(unchecked.map(({ reason }) => reason)).toEqual(Array(2).fill(expect.stringContaining("decides at run time")));
});
