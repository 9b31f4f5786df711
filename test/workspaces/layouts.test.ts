import { expect, test } from "vitest";
import { layouts, monorepos } from "./layouts.js";
import { expectInEditor, foundByCheck, layOut, startEditor } from "./support.js";

test.each(Object.entries(layouts))("%s", async (_, layout) => {
  const { root } = layOut(layout);
  const client = await startEditor(root);
  expect(foundByCheck(root)).toEqual(layout.found);
  await expectInEditor(client, root, layout.found);
});

test.each(Object.entries(monorepos))("check in one package counts its siblings: %s", (_, layout) => {
  expect(foundByCheck(layOut(layout).path("packages/app"))).toEqual(['main.ts:2 unknown-name "nope"']);
});
