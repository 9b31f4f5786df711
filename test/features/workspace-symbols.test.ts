import { expect, test } from "vitest";
import { SymbolKind } from "vscode-languageserver";
import { workspaceSymbols } from "../../server/features/workspace-symbols.js";
import { useSample } from "./navigation-sample.js";

const open = useSample();

test("a query matches characters in order, in any case", () => {
  const { context } = open('r.register("math.add", () => 1).register("mail", () => 1).provide("maxAge", 1);');
  const found = (query: string) => workspaceSymbols(context, query).map(({ name, kind }) => [name, kind]);
  expect(found("MAdd")).toEqual([["math.add", SymbolKind.Function]]);
  expect(found("age")).toEqual([["maxAge", SymbolKind.Variable]]);
  expect(found("")).toHaveLength(3);
});
