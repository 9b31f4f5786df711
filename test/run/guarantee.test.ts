import { expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";
import { prelude, runName } from "./support.js";

const registrations = `
  registry.register("charge", async (n: number) => { console.log("ran charge", n); return n; });
  registry.register("email", () => { console.log("ran email"); });\n`;
const shop = prelude + registrations;
const main = 'async function main() { await registry.call("charge", 500); await registry.call("email"); }\n';
const keptAlive = "setInterval(() => {}, 1000);\n";

async function runCharge(code: string, files: Record<string, string> = {}) {
  const result = await runName(projectForTest({ "main.ts": code, ...files }), "charge", [7]);
  return { ...result, ran: result.output.match(/(?<=^ran ).*/gm) ?? [] };
}

test.each([
  ["main()", `${shop}${main}main();`],
  ["an awaited main() beside a server", `${shop}${keptAlive}${main}await main();`],
  [
    "a main() that is awaited late",
    `${shop}${keptAlive}${main}const p = main(); await new Promise((r) => setTimeout(r, 20)); await p;`,
  ],
  [
    "a registry made in main()",
    `import { createRegistry } from "callsight";
    async function main() { const registry = createRegistry(); ${registrations} await registry.call("charge", 500); } main();`,
  ],
  [
    "a top-level await",
    `${shop}${keptAlive}const receipt = await registry.call("charge", 500); registry.call("email", receipt);`,
  ],
  ["a statement that only calls", `${shop}registry.call("charge", 500); console.log(registry.tryCall("email"));`],
  ["an exit after main()", `${shop}${main}main().then(() => process.exit(0));`],
  ["an exit that does not wait", `${shop}registry.call("charge", 500); process.exit(0); console.log("ran on");`],
  [
    "a main() that reads a result, and exits on failure",
    `${shop}(async () => console.log("ran", registry.call<any>("charge", 500).id))().catch(() => process.exit(1));`,
  ],
  [
    "a view and a destructured method",
    `${shop}const { callJson } = registry.withContext({}); callJson("charge", [500]);`,
  ],
  ["a computed method", `${shop}registry[["c", "all"].join("")]("charge", 500);`],
  ["get", `${shop}registry.get("charge")?.(500);`],
])("with %s, only the chosen call is made", async (_, code) => {
  const result = await runCharge(code);
  expect(result).toMatchObject({ ok: true, value: "7", ran: ["charge 7"] });
  expect(result.backgroundErrors).toBeUndefined();
  expect(result.heldCalls[0]).toMatch(/^charge\(\[? ?500 ?\]?\) at main\.ts:\d+$/);
});

test("holds the calls of other registries, of trees and of installed packages", async () => {
  const result = await runCharge(
    `import "plugin"; import { createTree } from "callsight"; ${shop}
    const say = () => console.log("ran other");
    createRegistry().register("charge", say).call("charge");
    const tree = createTree().define("User", { fetch: say, list: say }).method("User:count", say);
    tree.call("User:count"); tree.fetch("User", 1); tree.object("User").actions.list();`,
    {
      "node_modules/plugin/package.json": '{ "name": "plugin" }',
      "node_modules/plugin/index.js":
        'require("callsight").createRegistry().register("p", () => console.log("ran p")).call("p");',
    },
  );
  expect(result).toMatchObject({ ok: true, ran: ["charge 7"] });
  expect(result.heldCalls).toHaveLength(5);
});

test("the chosen function's calls are made, also later and of itself, while a timer's are held", async () => {
  const result = await runCharge(`${prelude}
    registry.register("email", (from: string) => console.log("ran email", from));
    let ticked = () => {};
    setInterval(() => { registry.call("email", "timer"); ticked(); }, 1);
    registry.register("charge", async (n: number) => {
      await new Promise<void>((done) => { ticked = done; });
      return n === 7 ? registry.call("charge", 8) : registry.call("email", "charge");
    });`);
  expect(result).toMatchObject({ ok: true, ran: ["email charge"], heldCalls: ["email('timer') at main.ts:5"] });
});

const migrate = `${prelude}registry.register("migrate", () => { console.log("ran migrate"); registry.call("log"); return { n: 1 }; });
  registry.register("log", () => console.log("ran log"));\n`;

test.each([
  ["at the top level", `${keptAlive}await registry.call("migrate"); ${registrations}`],
  ["in main()", `async function main() { await registry.call("migrate"); ${registrations} } main();`],
  ["in main() beside a server", `${keptAlive}(async () => { await registry.call("migrate"); ${registrations} })();`],
  ["without await", `const { n } = registry.call<any>("migrate"); ${registrations}`],
  ["through tryCall", `if (registry.tryCall<number>("migrate").ok) { ${registrations} }`],
])("where loading needs a held call %s, the run stops until that is allowed", async (_, code) => {
  expect(await runCharge(migrate + code)).toMatchObject({
    ok: false,
    error: expect.stringMatching(/before charge was registered.*migrate\(\) at main\.ts:\d.*run\.allow/s),
    waitsFor: "migrate",
    ran: [],
  });
  const allowed = await runCharge(migrate + code, { "callsight.json": '{ "run": { "allow": ["migrate"] } }' });
  expect(allowed).toMatchObject({ ok: true, ran: ["migrate", "log", "charge 7"] });
});

test("a module that imports a waiting one does not hang the run", async () => {
  const result = await runCharge(`import { registry } from "./registry.js"; ${registrations}`, {
    "registry.ts": `${migrate}${keptAlive}export { registry }; await registry.call("migrate");`,
  });
  expect(result).toMatchObject({ waitsFor: "migrate", error: expect.stringMatching(/^Loading stopped/) });
});

test("a top-level await that waits for something else is waited for", async () => {
  const result = await runCharge(`${prelude}let rate = 0; ${main}
    registry.register("charge", (n: number) => n * rate); main();
    await new Promise((done) => setTimeout(done, 200)); rate = 2;`);
  expect(result).toMatchObject({ ok: true, value: "14" });
});

test("the chosen function never gets a made-up result", async () => {
  const result = await runCharge(`${migrate}const rate = registry.call<number>("migrate");
    registry.register("charge", (n: number) => n * rate);`);
  expect(result).toMatchObject({
    ok: false,
    waitsFor: "migrate",
    error: expect.stringContaining("result of migrate()"),
  });
});

test("a held call is proposed where the function hangs, and not where it fails by itself", async () => {
  const program = (body: string) => `${migrate}const ready = (async () => { await registry.call("migrate"); })();
    registry.register("charge", async () => { ${body} });`;
  expect(await runCharge(program("await ready;"))).toMatchObject({ ok: false, waitsFor: "migrate" });
  const failed = await runCharge(program('throw new Error("declined");'));
  expect(failed).toMatchObject({ error: "declined", heldCalls: [expect.stringContaining("migrate()")] });
  expect(failed.waitsFor).toBeUndefined();
});

test("allowing a name does not start the chosen function a second time", async () => {
  const result = await runCharge(
    `${shop}registry.register("seed", () => registry.call("charge", 1)); registry.call("seed"); registry.call("charge", 2);`,
    { "callsight.json": '{ "run": { "allow": ["seed", "charge"] } }' },
  );
  expect(result).toMatchObject({ ok: true, ran: ["charge 7"] });
});

test("the set-up module's calls are made, and not those of what it imports", async () => {
  const result = await runCharge(`${shop}export { registry }; ${main}main();`, {
    "callsight.json": '{ "run": { "setup": "set up (1)/setup.ts" } }',
    "set up (1)/setup.ts": 'import { registry } from "../main.js"; await registry.call("email");',
  });
  expect(result).toMatchObject({ ok: true, ran: ["email", "charge 7"] });
});

test("a program that gives up before it registers says with what code", async () => {
  expect(await runCharge(`${prelude}if (!process.env.NO_SUCH_KEY) process.exit(3); ${registrations}`)).toMatchObject({
    ok: false,
    error: "The program exited with code 3.",
  });
});
