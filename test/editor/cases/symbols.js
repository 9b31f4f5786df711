import { expect, onTestFinished, test } from "vitest";
import { useEditor } from "../driver/launch.js";
import { openCheckout, sceneFiles, scenes } from "../scenes.js";

const editor = useEditor({
  files: { ...sceneFiles, "callsight.json": "// Comments are allowed.\n{}\n" },
  settings: { "files.refactoring.autoSave": false },
});

test("a run from a registration asks, refuses a bad input, and remembers", async () => {
  await scenes["run-input"](editor);
  await editor.press("Enter");
  await editor.answer("quantity", "2");
  await editor.answer("holdFor", "1h");
  await expect
    .poll(() => editor.notification("→").textContent())
    .toMatch(/stock\.reserve\("teapot", 2, "1h"\) → 10 \([\d.]+ m?s\)/);

  await editor.command("notifications.clearAll");
  await editor.open("src/checkout.ts");
  await editor.select('"three"');
  await editor.type("1");
  await editor.chooseCodeAction('Run stock.reserve(…, 1, "15m")');
  expect(await editor.question("product").inputValue()).toBe("teapot");
  await editor.press("Enter");
  await expect.poll(() => editor.notification("→").textContent()).toContain("→ 11");
});

test("the palette runs a function", async () => {
  await editor.evaluate((vscode) => void vscode.commands.executeCommand("callsight.runFunction"));
  await editor.page.locator(".quick-input-list .monaco-list-row", { hasText: "stock.available" }).click();
  await editor.allowRuns();
  await editor.answer("product", "kettle");
  await expect.poll(() => editor.notification("→").textContent()).toContain('stock.available("kettle") → 2');
});

test("the tree goes to a name and runs it, and a provided value has no run button", async () => {
  await scenes.tree(editor);
  expect(await editor.treeRow("sales").locator(".codicon-play").count()).toBe(0);
  await editor.treeRow("cart.total").locator(".codicon-play").click();
  await editor.allowRuns();
  await editor.answer("price", "2.5");
  await editor.answer("quantity", "4");
  await editor.answer("discount", "");
  await expect.poll(() => editor.notification("→").textContent()).toContain("cart.total(2.5, 4) → 10");

  await editor.select("shipping.quote");
  await editor.type("parcel");
  await editor.treeRow(/^parcel/).waitFor();
  await editor.configure("callsight.tree.enabled", false);
  onTestFinished(() => editor.configure("callsight.tree.enabled"));
  await expect.poll(() => editor.treeRow("cart.total").count()).toBe(0);
});

test("the tree is hidden once nothing is registered", async () => {
  const header = editor.page.locator(".pane-header", { hasText: "Registries" });
  await openCheckout(editor);
  await header.waitFor();
  for (const file of ["src/commands.ts", "src/report.ts", "src/results.ts"]) {
    await editor.open(file);
    await editor.select(await editor.text());
    await editor.press("Delete");
  }
  await expect.poll(() => header.count()).toBe(0);
});

test("an option is completed", async () => {
  await scenes["option-completion"](editor);
  await editor.type("ind");
  await expect.poll(() => editor.suggestions.count()).toBe(1);
  await editor.press("Enter");
  await expect.poll(() => editor.text()).toContain('"sales:index');
});

test("a hover shows the signature", async () => {
  await scenes.hover(editor);
  await expect.poll(() => editor.hover("order line").textContent()).toContain("cart.total(price: number");
});

test("a name is renamed across files", async () => {
  await scenes.rename(editor);
  await editor.press("Enter");
  await expect.poll(async () => (await editor.text()).match(/"stock\.hold"/g)).toHaveLength(2);
  await editor.open("src/commands.ts");
  expect(await editor.text()).toContain('register("stock.hold"');
});

test("a quick fix mends a name", async () => {
  await scenes["quick-fix"](editor);
  await editor.press("Enter");
  await expect.poll(() => editor.text()).toContain('registry.call("cart.total", 19.99, 3);');
  await expect.poll(() => editor.squiggles.count()).toBe(2);
});

test("TypeScript still renames and completes", async () => {
  await openCheckout(editor);
  await editor.placeCursorAfter('"15m");');
  await editor.type("\nproduct.toUp");
  await expect.poll(() => editor.suggestions.allTextContents()).toContain("toUpperCase");
  await editor.press("Enter");
  await editor.placeCursorAfter('reserve", prod');
  await editor.startRename("item");
  await editor.press("Enter");
  await expect.poll(() => editor.text()).toMatch(/checkOut\(item: string[\s\S]*", item, "[\s\S]*item\.toUpperCase/);
});

test("the semantic tokens are TypeScript's, and resolved names are marked beside them", async () => {
  await openCheckout(editor);
  const firstToken = () =>
    editor.evaluate(async ({ commands, window }) => {
      const { document } = window.activeTextEditor;
      const tokens = await commands.executeCommand("vscode.provideDocumentSemanticTokens", document.uri);
      const [line, start, length] = tokens?.data ?? [];
      return tokens && document.lineAt(line).text.slice(start, start + length);
    });
  await expect.poll(firstToken).toBe("preview");
  const marked = () =>
    editor.page
      .locator(".editor-instance .view-line span span")
      .evaluateAll((spans) =>
        spans.filter((span) => getComputedStyle(span).textDecorationStyle === "dotted").map((span) => span.textContent),
      );
  await expect.poll(marked).toContain("shipping.quote");
  expect(await marked()).not.toContain("cart.totl");
  await editor.configure("callsight.semanticTokens.enabled", false);
  onTestFinished(() => editor.configure("callsight.semanticTokens.enabled"));
  await expect.poll(marked).toEqual([]);
});

test("a lens lists the calls", async () => {
  await editor.configure("callsight.codeLens.calls", true);
  onTestFinished(() => editor.configure("callsight.codeLens.calls"));
  await editor.open("src/commands.ts");
  await editor.page.locator(".codelens-decoration a", { hasText: "2 calls" }).first().click();
  await expect.poll(() => editor.page.locator(".peekview-widget").textContent()).toContain("checkout.ts");
});

test("callsight.json has its schema, and counts before it is saved", async () => {
  await openCheckout(editor);
  await editor.open("callsight.json");
  expect(await editor.evaluate((vscode) => vscode.window.activeTextEditor.document.languageId)).toBe("jsonc");
  await editor.placeCursorAfter("{");
  await editor.command("editor.action.triggerSuggest");
  await expect.poll(() => editor.suggestions.allTextContents()).toContain("exclude");
  await editor.press("Escape");
  await editor.page.keyboard.insertText('"exclude": ["src/checkout.ts"]');
  await editor.open("src/checkout.ts");
  await expect.poll(() => editor.diagnosticCodes()).toEqual([]);
});
