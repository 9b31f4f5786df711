import { join } from "node:path";
import { expect, test } from "vitest";
import { out } from "../../../scripts/toolchain/paths.js";
import { useEditor } from "../driver/launch.js";

const manifest = { engines: { vscode: "^1.100.0" }, contributes: { commands: [{ command: "notes.opne" }] } };

// No file here activates Callsight by its mere presence.
const editor = useEditor({
  shop: false,
  files: {
    "package.json": JSON.stringify(manifest, undefined, 2),
    "extension.js": 'const vscode = require("vscode");\n\nvscode.commands.registerCommand("notes.open", () => {});\n',
  },
});

/** The frame of the webview that shows some text, once there is one. */
async function webviewWith(text) {
  const find = async () => {
    for (const frame of editor.page.frames().slice(1)) {
      // A webview replaces its frame while it loads.
      if (
        await frame
          .getByText(text)
          .count()
          .catch(() => 0)
      )
        return frame;
    }
  };
  await expect.poll(async () => Boolean(await find())).toBe(true);
  return find();
}

test("a package.json that is opened first is checked, and the code leads to its explanation", async () => {
  await editor.open("package.json");
  await expect.poll(() => editor.diagnosticCodes()).toEqual(["unknown-name"]);
  await expect.poll(() => editor.squiggles.count()).toBe(1);
  await editor.placeCursorAfter("notes.op");
  await editor.command("editor.action.showHover");
  await editor.hover("notes.opne").locator("a.code-link").click();
  await webviewWith("Nothing registers the name.");
  await editor.screenshot(join(out, "editor-explanation.png"));
});

test("the extension's page has no broken picture", async () => {
  await editor.command("extension.open", "callsight.callsight");
  const page = await webviewWith("npm install callsight");
  await editor.screenshot(join(out, "editor-page.png"));
  expect(await page.locator("img").evaluateAll((all) => all.filter((img) => !img.naturalWidth).length)).toBe(0);
});

test.each([
  ["application", "Nothing to set up"],
  ["library", "Add the library to your project"],
])("the walkthrough for the %s opens at its first step", async (id, heading) => {
  // A narrow editor shows the steps without their pages.
  await editor.command("workbench.action.closeSidebar");
  await editor.command("workbench.action.openWalkthrough", `callsight.callsight#${id}`);
  await webviewWith(heading);
  await editor.screenshot(join(out, `editor-walkthrough-${id}.png`));
});
