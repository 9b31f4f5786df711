import { expect, test } from "vitest";
import { useEditor } from "../driver/launch.js";

const editor = useEditor({ trusted: false });

test("an untrusted workspace is checked, and its functions run only once it is trusted", async () => {
  expect(await editor.evaluate((vscode) => vscode.workspace.isTrusted)).toBe(false);
  await editor.open("src/checkout.ts");
  await expect.poll(() => editor.squiggles.count()).toBe(3);
  await editor.placeCursorAfter('call("cart.total');
  expect(await editor.codeActions()).not.toContainEqual(expect.stringMatching(/^(Run|Debug) /));

  await editor.command("workbench.trust.manage");
  await editor.page
    .locator(".workspace-trust-editor")
    .getByRole("button", { name: /^Trust/ })
    .first()
    .click();
  await expect.poll(() => editor.evaluate((vscode) => vscode.workspace.isTrusted)).toBe(true);
  await editor.reset();

  await editor.open("src/checkout.ts");
  await editor.placeCursorAfter('call("cart.total');
  await editor.chooseCodeAction("Run cart.total(");
  await expect.poll(() => editor.notification("→").textContent()).toContain("59.97");
});
