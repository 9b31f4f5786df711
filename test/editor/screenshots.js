// Takes the pictures in docs/images: npm run screenshots
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../scripts/toolchain/paths.js";
import { useEditor } from "./driver/launch.js";

const editor = useEditor({
  size: { width: 960, height: 560 },
  scale: 2,
  settings: {
    "breadcrumbs.enabled": false,
    "editor.lightbulb.enabled": "off",
    "editor.occurrencesHighlight": "off",
    "editor.parameterHints.enabled": false,
    "workbench.activityBar.location": "hidden",
    "workbench.colorTheme": "Default Dark Modern",
  },
});

test("squiggles, completion and the result of a run", async () => {
  await editor.command("workbench.action.closeSidebar");
  await editor.open("src/checkout.ts");
  await editor.placeCursorAfter('call("cart.total');
  await editor.chooseCodeAction("Run cart.total(");
  await editor.notification("59.97").waitFor();

  await editor.placeCursorAfter('"15m");');
  await editor.type('\nregistry.call("');
  await expect.poll(() => editor.suggestions.count()).toBe(4);
  await expect.poll(() => editor.squiggles.count()).toBeGreaterThanOrEqual(3);
  await editor.screenshot(join(root, "docs", "images", "editor.png"));
});
