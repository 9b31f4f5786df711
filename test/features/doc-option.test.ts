import { expect, test } from "vitest";
import type { MarkupContent } from "vscode-languageserver";
import { hover } from "../../server/features/hover.js";
import { useSample } from "./navigation-sample.js";

const open = useSample();

test.each([
  ['r.register("f", f, { doc: "Registered." });', "Registered."],
  ['const doc = "Regis" + "tered."; r.register(f, { doc });', "Registered."],
  ['r.register("f", reflect(f, [t.int], { doc: "Reflected." }));', "Reflected."],
  ['r.register("f", reflect(f, { doc: "Reflected." }));', "Reflected."],
  ['r.register("f", reflect(f, [t.int], { doc: "Reflected." }), { doc: "Registered." });', "Registered."],
  ['r.register("f", f, { doc: String(Date.now()) });', "Commented."],
  ['r.register("f", reflect(f, [t.int.doc("How many.").default(1)]));', "Commented.\n\nn: How many."],
])("%s is described", (registration, text) => {
  const { context, at } = open(`\n/** Commented. */\nfunction f(n: number) {}\n${registration} r.call("‸f", 1);`);
  const shown = (hover({ ...context, markdown: false }, at)?.contents as MarkupContent | undefined)?.value;
  expect(shown?.split("\n\n").slice(1).join("\n\n")).toBe(text);
});
