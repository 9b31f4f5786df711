import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { out } from "../../../scripts/toolchain/paths.js";
import { useEditor } from "../driver/launch.js";

const editor = useEditor({
  settings: { "editor.snippetSuggestions": "none" },
  files: {
    "src/users.ts": `import { createRegistry } from "callsight";

export const users = createRegistry();
users.register("users.find", async (id: number) => ({ id, nickname: "Ada" }));
`,
    "src/profile.ts": `import { users } from "./users.js";

const user = await users.call("users.find", 1);
console.log(user.id);
`,
  },
});

/** The members that TypeScript's own extension lists after `user.`. */
async function members() {
  await editor.press("Escape");
  await editor.placeCursorAfter("log(user.");
  await editor.command("editor.action.triggerSuggest");
  await editor.suggestions
    .first()
    .waitFor({ timeout: 5000 })
    .catch(() => {});
  return editor.suggestions.allTextContents();
}

test("a result's members are completed, and follow an edit to the function", async () => {
  const generated = () => readFileSync(join(editor.workspace, "src/callsight-env.d.ts"), "utf8");
  await editor.open("src/users.ts");
  await editor.placeCursorAfter("users = createReg");
  await editor.chooseCodeAction("Generate result types");
  await editor.notification("is up to date").waitFor();
  await editor.open("src/profile.ts");
  await expect.poll(members).toEqual(["id", "nickname"]);

  await editor.open("src/users.ts");
  await editor.select("nickname");
  await editor.type("email");
  await expect.poll(generated).toContain("email: string");
  await editor.open("src/profile.ts");
  await expect.poll(members).toEqual(["email", "id"]);
  await editor.screenshot(join(out, "editor-typed-results.png"));
});
