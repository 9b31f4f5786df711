// Each scene brings a feature on screen. The cases go on from there, and the screenshots take a picture.
import { expect } from "vitest";

export const sceneFiles = {
  "src/report.ts": `import { createRegistry, reflect, t } from "callsight";

export const reports = createRegistry();
reports.provide("sales", { north: 120, south: 80 });
reports.register("sum", reflect((a: number, b: number) => a + b, [t.int, t.int]));

export function report() {
  return reports.callWith("sum", "sales:...");
}
`,
  "src/results.ts": `import { createRegistry } from "callsight";

const registry = createRegistry();
registry.register("double", (n: number) => n * 2);
registry.register("orders", () => Array.from({ length: 30 }, (_, id) => ({ id, product: "teapot" })));
registry.register("refund", () => {
  throw new Error("Out of teapots");
});

export function examples() {
  registry.call("double", 21);
  registry.call("orders");
  registry.call("refund");
}
`,
};

async function runForResult(editor, name, result) {
  await editor.open("src/results.ts");
  await editor.placeCursorAfter(`call("${name}`);
  await editor.chooseCodeAction(`Run ${name}(`);
  await expect.poll(() => editor.resultsBesideCalls()).toEqual([expect.stringMatching(result)]);
}

export async function openCheckout(editor) {
  await editor.open("src/checkout.ts");
  await expect.poll(() => editor.squiggles.count()).toBe(3);
}

export const scenes = {
  "result-short": (editor) => runForResult(editor, "double", /call\("double", .*21\); "→ 42/),
  "result-long": (editor) => runForResult(editor, "orders", /call\("orders"\); "→ \d+ lines/),
  "result-failure": (editor) => runForResult(editor, "refund", /call\("refund"\); "✗ Out of teapots/),

  async "option-completion"(editor) {
    await editor.open("src/report.ts");
    await expect.poll(() => editor.statusItem.textContent()).toContain("names");
    await editor.select(":...");
    await editor.press("Delete");
    await editor.type(":");
    await expect.poll(() => editor.suggestions.allTextContents()).toContainEqual(expect.stringContaining("index"));
  },

  async hover(editor) {
    await openCheckout(editor);
    await editor.placeCursorAfter('call("cart.to');
    await editor.command("editor.action.showHover");
    await editor.hover("The price of an order line").waitFor();
  },

  async rename(editor) {
    await openCheckout(editor);
    await editor.placeCursorAfter('call("stock.res');
    await editor.startRename("stock.hold");
  },

  async "quick-fix"(editor) {
    await openCheckout(editor);
    await editor.placeCursorAfter('call("cart.totl');
    await editor.showCodeAction(/Change.*cart\.total/);
  },

  async tree(editor) {
    await openCheckout(editor);
    await expect.poll(() => editor.statusItem.textContent()).toContain("names");
    await editor.command("callsight.registries.focus");
    await editor.page.locator(".pane-header.expanded", { hasText: "shop" }).click({ position: { x: 10, y: 10 } });
    await editor.treeRow("cart.total").click();
    await expect.poll(() => editor.selectedText()).toBe('"cart.total"');
    await editor.treeRow("cart.total").hover();
  },

  async "run-input"(editor) {
    await editor.open("src/commands.ts");
    await editor.placeCursorAfter('register("stock.res');
    await editor.chooseCodeAction("Run stock.reserve(…)");
    await editor.answer("product", "teapot");
    await editor.question("quantity").fill("three");
    await expect.poll(() => editor.inputMessage.textContent()).toContain('"three"');
  },
};
