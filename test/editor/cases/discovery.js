import { join } from "node:path";
import { expect, test } from "vitest";
import { out } from "../../../scripts/toolchain/paths.js";
import { useEditor } from "../driver/launch.js";

const editor = useEditor({
  shop: false,
  size: { width: 960, height: 420 },
  files: {
    "package.json": JSON.stringify({ name: "sketch", type: "module" }),
    "commands.js": `const commands = new Map();

export function addCommand(name, command) {
  commands.set(name, command);
}

export function runCommand(name, ...args) {
  return commands.get(name)(...args);
}

addCommand("shape.add", (kind, size) => {});
addCommand("shape.remove", (id) => {});
addCommand("canvas.export", (format) => {});
`,
    "toolbar.js": `import { runCommand } from "./commands.js";

runCommand("shape.add", "circle", 20);
runCommand("shape.remvoe", 1);
`,
  },
});

test("a home-made registry gets a warning, completion and the jump to its handler", async () => {
  await editor.open("toolbar.js");
  await expect.poll(() => editor.diagnostics()).toMatchObject([{ code: "unknown-name", text: '"shape.remvoe"' }]);
  await editor.placeCursorAfter("1);");
  await editor.type('\nrunCommand("');
  await expect
    .poll(() => editor.suggestions.allTextContents())
    .toContainEqual(expect.stringContaining("canvas.export"));
  await editor.screenshot(join(out, "editor-discovery.png"));

  await editor.press("Escape");
  await editor.placeCursorAfter('"shape.a');
  await editor.command("editor.action.revealDefinition");
  await expect.poll(() => editor.text()).toContain("function addCommand");
});
