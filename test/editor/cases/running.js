import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { useEditor } from "../driver/launch.js";

const awkward = `import { writeFileSync } from "node:fs";
import { createRegistry } from "callsight";

const registry = createRegistry();
registry.register("link", () => "[Click here](command:workbench.action.closeWindow)");
registry.register("fail", () => {
  throw new Error("Out of teapots");
});
registry.register("spin", (file: string) => {
  writeFileSync(file, String(process.pid));
  for (;;) {}
});

export function calls() {
  registry.call("link");
  registry.call("fail");
  registry.call("spin", "PID_FILE");
}
`;

const editor = useEditor({ files: { "src/awkward.ts": awkward } });

async function run(file, name) {
  await editor.open(file);
  await editor.placeCursorAfter(`call("${name}`);
  await editor.chooseCodeAction(`Run ${name}(`);
}

/** Starts an endless run, and returns a function that tells whether its process is alive. */
async function runEndlessly() {
  const file = join(editor.workspace, "spin.pid");
  rmSync(file, { force: true });
  await editor.open("src/awkward.ts");
  await editor.select("PID_FILE");
  await editor.page.keyboard.insertText(file.replaceAll("\\", "/"));
  await run("src/awkward.ts", "spin");
  await expect.poll(() => existsSync(file) && readFileSync(file, "utf8")).toMatch(/^\d+$/);
  return () => {
    try {
      return process.kill(Number(readFileSync(file, "utf8")), 0);
    } catch {
      return false;
    }
  };
}

test("the run action shows the result", async () => {
  await run("src/checkout.ts", "cart.total");
  await expect.poll(() => editor.notification("→").textContent()).toContain('cart.total(19.99, "3") → 59.97');
});

test("a promise is awaited, and console output goes to the output channel", async () => {
  await run("src/checkout.ts", "stock.reserve");
  await expect.poll(() => editor.notification("stock.reserve").textContent()).toContain("→ 9");
  await expect.poll(() => editor.output()).toContain("Holding 3 of teapot for 90 minutes");
});

test("an error is shown, and its stack points into the source", async () => {
  await run("src/awkward.ts", "fail");
  await expect.poll(() => editor.notification("failed").textContent()).toContain("Out of teapots");
  await expect.poll(() => editor.output()).toMatch(/awkward\.ts:7:\d+/);
});

test("a result that looks like a link stays text", async () => {
  await run("src/awkward.ts", "link");
  const message = editor.notification("Click here").locator(".notification-list-item-message");
  expect(await message.textContent()).toContain("command:workbench.action.closeWindow");
  expect(await message.locator("a").count()).toBe(0);
});

test("Cancel ends an endless run", async () => {
  await editor.configure("callsight.run.timeout", 3600);
  onTestFinished(() => editor.configure("callsight.run.timeout"));
  const isAlive = await runEndlessly();
  expect(isAlive()).toBe(true);
  await editor.notification("Running spin").getByRole("button", { name: "Cancel" }).click();
  await expect.poll(isAlive).toBe(false);
  await expect.poll(() => editor.output()).toContain("was cancelled");
});

test("a changed time limit applies without a restart", async () => {
  await editor.configure("callsight.run.timeout", 3);
  onTestFinished(() => editor.configure("callsight.run.timeout"));
  await run("src/awkward.ts", "spin");
  await expect.poll(() => editor.notification("failed").textContent()).toMatch(/\b3 s/);
});
