import { expect, test } from "vitest";
import { DocumentHighlightKind } from "vscode-languageserver";
import { highlights, references } from "../../server/features/references.js";
import { useSample } from "./navigation-sample.js";

const open = useSample();
const names = 'export const GO = "go";';
const main = `import { GO } from "./names.js";
r.register(GO, () => 1);
r.call("go");
r.has(GO);
r.unregister("go");
r.provide("go", 1);
createRegistry().register("go", () => 2).call("go");`;

function found(sample: ReturnType<typeof open>, includeDeclaration: boolean) {
  const locations = references(sample.context, sample.at, includeDeclaration);
  return locations?.map(({ uri, range }) => `${uri.split("/").at(-1)}:${range.start.line}`);
}

test("references stay in their registry and table", () => {
  const uses = ["main.ts:4", "main.ts:5", "main.ts:6"];
  expect(found(open(main.replace('"go"', '"‸go"'), names), false)).toEqual(uses);
  expect(found(open(main, names.replace("go", "g‸o")), true)).toEqual(["main.ts:3", ...uses, "names.ts:0"]);
});

test("highlights tell the registration from uses, and leave an identifier to TypeScript", () => {
  const { Read, Write } = DocumentHighlightKind;
  const onString = open(main.replace('"go"', '"‸go"'), names);
  expect(highlights(onString.context, onString.at)?.map(({ kind }) => kind)).toEqual([Write, Read, Read, Read]);
  const onConstant = open(main.replace("has(GO", "has(G‸O"), names);
  expect(highlights(onConstant.context, onConstant.at)).toBeUndefined();
});
