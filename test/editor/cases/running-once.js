import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { useEditor } from "../driver/launch.js";

const head = `import { appendFileSync } from "node:fs";
import { createRegistry, reflect, t } from "callsight";
const count = (line: string) => appendFileSync("counter.txt", line + "\\n");
const registry = createRegistry();
`;
const program = `${head}registry.register("email", () => count("email"));
registry.register("charge", reflect((cents) => { count("charge " + cents); return cents; }, [t.int]));

async function main() {
  await registry.call("charge", 500);
  await registry.call("email");
}
main().then(() => process.exit(0));
`;
const staged = `${head}registry.register("migrate", () => count("migrate"));
await registry.call("migrate");
registry.register("report", () => { count("report"); return "two\\nlines"; });
`;
const steps = `${head}registry.register("ship", () => {
  count("packed");
  count("sent");
  return "shipped";
});
await registry.call("ship");
`;

const editor = useEditor({
  files: {
    "src/program.ts": program,
    "src/staged.ts": staged,
    "src/steps.ts": steps,
    "api/package.json": '{ "type": "module", "dependencies": { "dotenv": "*" } }',
    "api/.env": "REGION=north",
    "api/region.ts": `${head}registry.register("region", () => process.env.REGION);`,
    ".env": "REGION=south",
  },
});
const counterFile = () => join(editor.workspace, "counter.txt");
const counted = () => (existsSync(counterFile()) ? readFileSync(counterFile(), "utf8").trimEnd().split("\n") : []);
const lens = (verb) => editor.page.locator(".codelens-decoration a:visible", { hasText: verb });
const isDebugging = () => editor.evaluate(({ debug }) => debug.activeDebugSession !== undefined);
beforeEach(() => rmSync(counterFile(), { force: true }));

test("a program with main() beside its registrations gets squiggles, completion, and a Run that happens once", async () => {
  await editor.open("src/program.ts");
  await editor.placeCursorAfter('call("em');
  await editor.type("x");
  await expect.poll(() => editor.diagnosticCodes()).toEqual(["unknown-name"]);
  await editor.squiggles.first().waitFor();
  await editor.select("emxail");
  await editor.press("Delete");
  await editor.command("editor.action.triggerSuggest");
  await expect.poll(() => editor.suggestions.allTextContents()).toEqual(expect.arrayContaining(["charge", "email"]));
  await editor.reset();

  await editor.open("src/program.ts");
  await editor.placeCursorAfter('call("charge');
  await editor.chooseCodeAction("Run charge(");
  expect(await editor.notification("→ 500").textContent()).toMatch(/Held back: charge\(500\) at src.program\.ts:9/);
  expect(counted()).toEqual(["charge 500"]);
});

test("a double click on the lens runs once", async () => {
  await editor.open("src/steps.ts");
  await lens("Run").dblclick({ delay: 40 });
  await editor.allowRuns();
  await editor.notification("→ shipped").waitFor();
  // The channel tells of a run as it starts, so a second one would be there by now.
  await expect.poll(() => editor.output()).toContain("ship() returned");
  expect((await editor.output()).match(/Running ship\(\)/g)).toHaveLength(1);
  expect(counted()).toEqual(["packed", "sent"]);
});

test("a held call that loading waits for is named, and made once it is allowed", async () => {
  await editor.open("src/staged.ts");
  await editor.placeCursorAfter('register("report');
  await editor.chooseCodeAction("Run report(");
  const stopped = editor.notification("Loading stopped");
  expect(await stopped.textContent()).toContain("migrate()");
  expect(counted()).toEqual([]);
  await stopped.getByRole("button", { name: "Allow migrate and Run Again" }).click();
  const shown = () =>
    editor.evaluate(({ workspace }) =>
      workspace.textDocuments.filter(({ uri }) => uri.scheme === "callsight-result").map((each) => each.getText()),
    );
  await expect.poll(shown).toEqual(["two\nlines"]);
  expect(counted()).toEqual(["migrate", "report"]);
});

test("the lens of a package in a subfolder reads that package's .env, and names it", async () => {
  await editor.open("api/region.ts");
  await lens("Run").click();
  await editor.allowRuns();
  await editor.notification("→ north").waitFor();
  await expect.poll(() => editor.output()).toMatch(/environment from .*api.\.env/);
});

test("Restart stops the function where it is, and starts it again", async () => {
  await editor.open("src/steps.ts");
  await editor.placeCursorAfter('count("sent');
  await editor.command("editor.debug.action.toggleBreakpoint");
  onTestFinished(async () => {
    await editor.evaluate(({ debug }) => debug.removeBreakpoints(debug.breakpoints));
    if (await isDebugging()) await editor.evaluate(({ debug }) => debug.stopDebugging());
  });
  const isPaused = () => editor.evaluate(({ debug }) => debug.activeStackItem?.frameId !== undefined);
  await lens("Debug").click();
  await editor.allowRuns();
  await expect.poll(isPaused).toBe(true);
  for (const times of [2, 3]) {
    await editor.page.locator(".debug-toolbar .codicon-debug-restart").click();
    await expect.poll(counted).toEqual(Array(times).fill("packed"));
    await expect.poll(isPaused).toBe(true);
  }
  await editor.command("workbench.action.debug.continue");
  await editor.notification("→ shipped").waitFor();
  await expect.poll(isDebugging).toBe(false);
  expect(counted()).toEqual(["packed", "packed", "packed", "sent"]);
  expect(await editor.dialog.count()).toBe(0);
  expect(await editor.page.locator(".notification-toast .codicon-error").count()).toBe(0);
});
