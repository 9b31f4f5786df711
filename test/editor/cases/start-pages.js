// Each start page's project is opened in an editor that has never seen Callsight at work, with nothing else installed.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { out } from "../../../scripts/toolchain/paths.js";
import { diagnosticsShownOn, filesShownOn, startPages } from "../../docs/shown-project.js";
import { useEditor } from "../driver/launch.js";

describe.each(startPages)("%s", (page) => {
  const editor = useEditor({ shop: false, files: filesShownOn(page) });

  test("its code gets the squiggles that it shows", async () => {
    const shown = diagnosticsShownOn(page);
    expect(shown).not.toEqual([]);
    for (const path of new Set(shown.map(({ file }) => file))) {
      const expected = shown.filter(({ file }) => file === path);
      await editor.open(path);
      await expect
        .poll(() => editor.diagnostics())
        .toMatchObject(expected.map(({ code, message }) => ({ code, message })));
      await editor.page
        .locator(`.editor-instance .squiggly-${expected[0].severity}`)
        .first()
        .waitFor({ state: "attached" });
    }
    await editor.screenshot(join(out, "editor-start-pages", `${page.replace(/\W+/g, "-")}.png`));
  });
});
