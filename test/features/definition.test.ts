import { expect, test } from "vitest";
import { definition } from "../../server/features/definition.js";
import { useSample } from "./navigation-sample.js";

const open = useSample();
const setup = `r.register("math.add", () => 1).provide("xs", []);
createRegistry().register("math.add", () => 2);
for (const [key, fn] of Object.entries({
  save() {} })) r.register(key, fn);
`;

test.each([
  ['r.call("math.a‸dd");', ['math.add", () => 1).provide("xs", []);']],
  ['r.callWith("math.add", "x‸s:...");', ['xs", []);']],
  ['r.call("sa‸ve");', ["save() {} })) r.register(key, fn);"]],
  ['r.call("no‸ne");', undefined],
  ['r.ca‸ll("save");', undefined],
])("%s", (code, expected) => {
  const { context, at } = open(setup + code);
  const targets = definition(context, at)?.map(({ targetSelectionRange: { start } }) =>
    context.locator.line(at.file, start.line).slice(start.character),
  );
  expect(targets).toEqual(expected);
});
