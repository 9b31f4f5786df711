import { expect, test } from "vitest";
import { useEditor } from "../driver/launch.js";

const mistake = 'import { registry } from "./commands.js";\n\nregistry.call("cart.totl", 1, 2);\n';
const extensions = ["tsx", "js", "jsx"];
const planted = ["unknown-name", "argument-count", "argument-type"];

const editor = useEditor({ files: Object.fromEntries(extensions.map((name) => [`src/in-${name}.${name}`, mistake])) });

test("a bad name, a wrong count and an unconvertible argument each get a squiggle", async () => {
  await editor.open("src/checkout.ts");
  await expect
    .poll(() => editor.diagnostics())
    .toEqual([
      {
        code: "unknown-name",
        text: expect.stringMatching(/^"?cart\.totl"?$/),
        message: expect.stringContaining("cart.total"),
      },
      { code: "argument-count", text: '"EUR"', message: expect.stringContaining("cart.total") },
      { code: "argument-type", text: '"three"', message: expect.stringContaining("quantity") },
    ]);
  await expect.poll(() => editor.squiggles.count()).toBe(3);
});

test("a squiggle goes when its mistake is mended, before the file is saved", async () => {
  await editor.open("src/checkout.ts");
  await expect.poll(() => editor.diagnosticCodes()).toEqual(planted);
  await editor.select("three");
  await editor.type("3");
  await expect.poll(() => editor.diagnosticCodes()).toEqual(["unknown-name", "argument-count"]);
  await expect.poll(() => editor.squiggles.count()).toBe(2);
});

test("an unsaved edit to a registration reaches its callers in another file", async () => {
  await editor.open("src/checkout.ts");
  await editor.open("src/commands.ts");
  await editor.select("shipping.quote");
  await editor.type("renamed");
  await editor.open("src/checkout.ts");
  await expect
    .poll(() => editor.diagnostics())
    .toContainEqual(expect.objectContaining({ code: "unknown-name", text: expect.stringContaining("shipping.quote") }));
});

test('typing registry.call(" opens the list of names, and accepting one writes it', async () => {
  await editor.open("src/checkout.ts");
  await expect.poll(() => editor.diagnosticCodes()).toEqual(planted);
  await editor.placeCursorAfter('"1h30m");');
  await editor.type('\nregistry.call("');
  await expect
    .poll(() => editor.suggestions.allTextContents())
    .toEqual(["cart.total", "shipping.quote", "stock.available", "stock.reserve"]);

  await editor.type("stock.av");
  await expect.poll(() => editor.suggestions.allTextContents()).toEqual(["stock.available"]);
  await editor.press("Enter");
  await expect.poll(() => editor.text()).toContain('registry.call("stock.available")\n');
});

test.each(extensions)("a .%s file is checked", async (name) => {
  await editor.open(`src/in-${name}.${name}`);
  await expect.poll(() => editor.diagnosticCodes()).toEqual(["unknown-name"]);
});

test("the status item counts the names", async () => {
  await editor.open("src/checkout.ts");
  await expect.poll(() => editor.statusItem.textContent()).toContain("Callsight: 4 names");
});

test("a restarted server checks the unsaved text, and reports each mistake once", async () => {
  await editor.open("src/checkout.ts");
  await editor.select("three");
  await editor.type("3");
  await editor.command("callsight.restart");
  await editor.select(', "EUR"');
  await editor.press("Delete");
  await expect.poll(() => editor.diagnosticCodes()).toEqual(["unknown-name"]);
});
