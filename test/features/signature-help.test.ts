import { expect, test } from "vitest";
import { signatureHelp } from "../../server/features/signature-help.js";
import { useSample } from "./navigation-sample.js";

const open = useSample();
const setup = `r.register("a", (a: number, b: number, c: number) => a).provide("xs", [1, 2]);
r.register("all", (first: number, ...more: number[]) => first);
function pick(key: string, text: string): void;
function pick(index: number, count: number): void;
function pick(..._: unknown[]) {}
r.register("pick", pick);
const before = (name: string, ...args: unknown[]) => r.call(name, 0, ...args);
const after = (name: string, ...args: unknown[]) => r.call(name, ...args, 0);
const swapped = (name: string, x?: unknown, y?: unknown) => r.call(name, y, x, 0);
`;

test.each([
  ['r.call("a", ‸);', "a: number"],
  ['r.call("a", 1‸, 2);', "a: number"],
  ['r.call("a", 1,‸ 2);', "b: number"],
  ['r.call("a", 1, ‸', "b: number"],
  ['r.call("a", [1, ‸2]);', "a: number"],
  ['r.call("a", 1, "tw‸', "b: number"],
  ['r.call("a", Math.abs(1), ‸', "b: number"],
  ['r.call("a", 1, r.call("all", ‸));', "first: number"],
  ['r.callAs(t.int, "a", 1, ‸);', "b: number"],
  ['r.callWith("a", "xs:...", ‸);', "c: number"],
  ['r.call("all", 1, 2, 3, ‸);', "...more: number[]"],
  ['r.call("pick", "k", ‸);', "text: string"],
  ['r.call("pick", 1, ‸);', "count: number"],
  ['before("a", ‸);', "b: number"],
  ['before("a", 1, ‸2);', "c: number"],
  ['after("a", 1, ‸);', "b: number"],
  ['swapped("a", ‸);', "b: number"],
  ['swapped("a", 1, ‸);', "a: number"],
  ['r.call("a", 1, 2, 3, ‸);', "none"],
  ['r.call("‸a", 1);', undefined],
  ['r.callAs(‸t.int, "a", 1);', undefined],
  ['r.call("a", 1)‸;', undefined],
  ['r.call("a", Math.max(1, ‸));', undefined],
  ['r.call("a", () => { ‸ });', undefined],
])("%s is at %s", (code, expected) => {
  const { context, at } = open(setup + code);
  const help = signatureHelp(context, at, { labelOffsets: true, activeParameterPerSignature: true });
  const signature = help?.signatures[help.activeSignature ?? 0];
  const offsets = signature?.parameters?.[help?.activeParameter ?? 0]?.label as [number, number] | undefined;
  expect(signature && (offsets ? signature.label.slice(...offsets) : "none")).toBe(expected);
});
