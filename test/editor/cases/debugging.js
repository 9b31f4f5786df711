import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { useEditor } from "../driver/launch.js";
import { sceneFiles, scenes } from "../scenes.js";

const jobs = `import { existsSync, writeFileSync } from "node:fs";
import { setTimeout as wait } from "node:timers/promises";
import { createRegistry, reflect, t } from "callsight";

writeFileSync("loaded.txt", "");
const registry = createRegistry();
function triple(count: number): number {
  return count * 3;
}
registry.register("triple", reflect(triple, [t.int]));
registry.register("slow", async () => {
  console.log("Waiting for the signal");
  while (!existsSync("signal.txt")) await wait(50);
  return "signalled";
});

export function calls() {
  registry.call("triple", "14");
  registry.call("slow");
}
`;
const noisy = `import { createRegistry } from "callsight";
const registry = createRegistry();
registry.register("ping", () => "pong");
Promise.reject(new Error("The port is in use"));
export const ping = () => registry.call("ping");
`;

const editor = useEditor({ files: { ...sceneFiles, "src/jobs.ts": jobs, "src/noisy.ts": noisy } });
const start = (command) => editor.evaluate((vscode, id) => void vscode.commands.executeCommand(id), command);
const isDebugging = () => editor.evaluate(({ debug }) => debug.activeDebugSession !== undefined);

async function choose(verb, name, file = "src/jobs.ts") {
  await editor.open(file);
  await editor.placeCursorAfter(`call("${name}`);
  await editor.chooseCodeAction(`${verb} ${name}(`);
}

async function breakAt(file, text) {
  await editor.open(file);
  await editor.placeCursorAfter(text);
  await editor.command("editor.debug.action.toggleBreakpoint");
  onTestFinished(async () => {
    await editor.evaluate(({ debug }) => debug.removeBreakpoints(debug.breakpoints));
    if (await isDebugging()) await editor.evaluate(({ debug }) => debug.stopDebugging());
  });
}

/** Where the debugger stands, and what an expression is there. Nothing while it has not stopped. */
function stoppedAt(expression) {
  return editor.evaluate(async ({ debug }, expression) => {
    const { session, threadId, frameId } = debug.activeStackItem ?? {};
    if (frameId === undefined) return undefined;
    const [{ source, line }] = (await session.customRequest("stackTrace", { threadId })).stackFrames;
    const { result } = await session.customRequest("evaluate", { expression, frameId });
    return { file: source.name, line, result };
  }, expression);
}

test("the first run names its files, and runs nothing if it is cancelled", async () => {
  await editor.open("src/jobs.ts");
  await editor.placeCursorAfter('call("triple');
  await (await editor.showCodeAction("Run triple(")).click();
  expect(await editor.dialog.textContent()).toMatch(/top-level code[\s\S]*src\/jobs\.ts/);
  await editor.dialog.getByRole("button", { name: "Cancel" }).click();
  await start("callsight.runLastAgain");
  await editor.notification("Nothing has run").waitFor();
  expect(existsSync(join(editor.workspace, "loaded.txt"))).toBe(false);

  await choose("Run", "triple");
  await editor.notification("→ 42").waitFor();
  expect(existsSync(join(editor.workspace, "loaded.txt"))).toBe(true);
});

test("Debug stops at a breakpoint in the source, where the argument is converted, and has no time limit", async () => {
  await editor.configure("callsight.run.timeout", 0.001);
  onTestFinished(() => editor.configure("callsight.run.timeout"));
  await breakAt("src/jobs.ts", "return count");
  await choose("Debug", "triple");
  await expect.poll(() => stoppedAt("count + 1")).toEqual({ file: "src/jobs.ts", line: 8, result: "15" });
  await editor.command("workbench.action.debug.continue");
  await expect.poll(() => editor.resultsBesideCalls()).toEqual([expect.stringContaining("→ 42")]);
  await expect.poll(isDebugging).toBe(false);
});

test("the lens debugs a function of another file, and Stop ends its process", async () => {
  await breakAt("src/cart.ts", "return ");
  await editor.open("src/commands.ts");
  await editor.page.locator(".codelens-decoration a:visible", { hasText: "Debug" }).first().click();
  await editor.allowRuns();
  await editor.answer("price", "2");
  await editor.answer("quantity", "4");
  await editor.answer("discount", "");
  await expect.poll(() => stoppedAt("process.pid")).toMatchObject({ file: "src/cart.ts" });
  const pid = Number((await stoppedAt("process.pid")).result);
  await editor.command("workbench.action.debug.stop");
  await expect.poll(() => editor.output()).toContain("cart.total(2, 4) was cancelled");
  expect(() => process.kill(pid, 0)).toThrow("ESRCH");
});

test("Run Last Again follows a call that an edit has moved, and the edit clears the old result", async () => {
  await scenes["result-short"](editor);
  await editor.select("n * 2");
  await editor.page.keyboard.insertText("\n\n\nn * 10");
  await expect.poll(() => editor.resultsBesideCalls()).toEqual([]);
  await start("callsight.runLastAgain");
  await expect.poll(() => editor.resultsBesideCalls()).toEqual([expect.stringMatching(/21\); "→ 210/)]);
});

test("console output arrives while the function still runs", async () => {
  await choose("Run", "slow");
  await expect.poll(() => editor.output()).toContain("Waiting for the signal");
  writeFileSync(join(editor.workspace, "signal.txt"), "");
  await editor.notification("signalled").waitFor();
});

test("an error in the background is shown with the result", async () => {
  await choose("Run", "ping", "src/noisy.ts");
  await expect.poll(() => editor.resultsBesideCalls()).toEqual([expect.stringMatching(/⚠ pong.*port is in use/)]);
  await editor.notification("port is in use").locator(".codicon-warning").waitFor();
});

test("a long result opens whole, in a document that folds", async () => {
  await scenes["result-long"](editor);
  const opened = () =>
    editor.evaluate(async ({ commands, window }) => {
      const shown = window.visibleTextEditors.find(({ document }) => document.uri.scheme === "callsight-result");
      if (!shown) return undefined;
      const folds = await commands.executeCommand("vscode.executeFoldingRangeProvider", shown.document.uri);
      return { orders: shown.document.getText().match(/teapot/g).length, folds: folds.length > 0 };
    });
  await expect.poll(opened).toEqual({ orders: 30, folds: true });
});

test("a failure is shown beside the call", () => scenes["result-failure"](editor));

test("the picker tells registries of one name apart", async () => {
  await start("callsight.debugFunction");
  const row = (name) => editor.page.locator(".quick-input-list .monaco-list-row", { hasText: name }).textContent();
  await editor.page.locator(".quick-input-box input:visible").fill("triple");
  expect(await row("triple")).toContain("src/jobs.ts:6");
  await editor.page.locator(".quick-input-box input:visible").fill("ping");
  expect(await row("ping()")).toContain("src/noisy.ts:2");
});

test("with nothing to run, the picker says how to get something", async () => {
  for (const file of ["commands", "report", "results", "jobs", "noisy"]) {
    await editor.open(`src/${file}.ts`);
    await editor.select(await editor.text());
    await editor.press("Delete");
  }
  await editor.statusItem.waitFor({ state: "hidden" });
  await start("callsight.runFunction");
  expect(await editor.notification("no function").textContent()).toContain("registry.register(");
});
