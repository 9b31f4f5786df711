// Takes each scene in a light and a dark theme into out/screenshots, and the pictures in docs/images: npm run screenshots
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { out, root } from "../../scripts/toolchain/paths.js";
import { useEditor } from "./driver/launch.js";
import { sceneFiles, scenes } from "./scenes.js";

const themes = { light: ["Default Light Modern", ".vs"], dark: ["Default Dark Modern", ".vs-dark"] };
const scenesOnExtensionPage = ["hover", "tree", "run-input"];
const size = { width: 960, height: 560 };
const settings = {
  "breadcrumbs.enabled": false,
  "editor.lightbulb.enabled": "off",
  "editor.occurrencesHighlight": "off",
  "editor.parameterHints.enabled": false,
  "workbench.activityBar.location": "hidden",
};

describe.each(Object.keys(themes))("%s", (theme) => {
  const [colorTheme, themeClass] = themes[theme];
  const editor = useEditor({ size, files: sceneFiles, settings: { ...settings, "workbench.colorTheme": colorTheme } });

  test.each(Object.keys(scenes))("%s", async (scene) => {
    await editor.page.locator(`.monaco-workbench${themeClass}`).waitFor();
    await editor.command("workbench.action.closeSidebar");
    await scenes[scene](editor);
    // Hints, marks and colours come a moment after the scene, and nothing says when the last has.
    await editor.page.waitForTimeout(1500);
    const picture = join(out, "screenshots", `${scene}-${theme}.png`);
    await editor.screenshot(picture);
    if (theme === "dark" && scenesOnExtensionPage.includes(scene))
      copyFileSync(picture, join(root, "docs", "images", `${scene}.png`));
  });
});

describe("README", () => {
  const editor = useEditor({ size, scale: 2, settings: { ...settings, "workbench.colorTheme": themes.dark[0] } });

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
});
