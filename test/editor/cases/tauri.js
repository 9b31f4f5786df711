import { join } from "node:path";
import { expect, test } from "vitest";
import { out } from "../../../scripts/toolchain/paths.js";
import { useEditor } from "../driver/launch.js";

const editor = useEditor({
  shop: false,
  files: {
    "package.json": JSON.stringify({ name: "notes", dependencies: { "@tauri-apps/api": "^2.0.0" } }),
    "src-tauri/Cargo.toml": '[package]\nname = "notes"\n',
    "src-tauri/src/main.rs": `#[tauri::command]
fn save_note(app: tauri::AppHandle, note_id: u8, new_title: Option<String>) {}

fn main() {
    tauri::Builder::default().invoke_handler(tauri::generate_handler![save_note]);
}
`,
    "src/page.ts": 'import { invoke } from "@tauri-apps/api/core";\n\ninvoke("save_note", { noteId: 300 });\n',
  },
});

test("an invoke leads to its Rust function, follows its unsaved edits, and completes its keys", async () => {
  await editor.open("src/page.ts");
  await expect.poll(() => editor.diagnostics()).toMatchObject([{ code: "argument-type", text: "300" }]);
  await editor.placeCursorAfter('"save_');
  await editor.command("editor.action.revealDefinition");
  await expect.poll(() => editor.text()).toContain("fn save_note");

  await editor.select("u8");
  await editor.type("u16");
  await editor.command("workbench.action.newGroupRight");
  await editor.open("src/page.ts");
  await expect.poll(() => editor.diagnostics()).toEqual([]);

  await editor.placeCursorAfter("300");
  await editor.type(", ");
  await editor.command("editor.action.triggerSuggest");
  await expect.poll(() => editor.suggestions.allTextContents()).toContainEqual(expect.stringContaining("newTitle"));
  await editor.screenshot(join(out, "editor-tauri.png"));
});
