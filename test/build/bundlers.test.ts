import { writeFileSync } from "node:fs";
import { build, context } from "esbuild";
import * as vite from "vite";
import { expect, onTestFinished, test, vi } from "vitest";
import callsight from "../../server/build/plugin.js";
import { node, project } from "./support.js";

const files = {
  "amount.ts": "export type Amount = number;",
  "order.ts": 'import type { Amount } from "./amount";\nexport interface Order { amount: Amount }',
  "main.ts": `import { reflect } from "callsight";
import type { Order } from "./order";
console.log(typeof reflect((order: Order) => order.amount)({ amount: "1" })); console.log(new Error().stack);`,
};
const changed = "export type Amount = bigint;";
const placeOfError = "main.ts:3:91";

function output(root: string) {
  return node(root, "--enable-source-maps", "out/main.js").stdout;
}

function esbuildOptions(root: string) {
  const plugins = [callsight.esbuild()];
  return {
    absWorkingDir: root,
    entryPoints: ["main.ts"],
    outdir: "out",
    bundle: true,
    format: "esm",
    sourcemap: true,
    logLevel: "silent",
    plugins,
  } as const;
}

test("esbuild builds with source maps, and again when an imported type changes", async () => {
  const { root, path } = project(files);
  const builder = await context(esbuildOptions(root));
  onTestFinished(builder.dispose);
  await builder.watch();
  await vi.waitFor(() => expect(output(root)).toMatch(/^number/), { timeout: 30_000, interval: 200 });
  expect(output(root)).toContain(placeOfError);
  writeFileSync(path("amount.ts"), changed);
  await vi.waitFor(() => expect(output(root)).toMatch(/^bigint/), { timeout: 30_000, interval: 200 });
});

test("esbuild fails on a type without a run-time form", async () => {
  const { root } = project({ ...files, "amount.ts": "export type Amount = symbol;" });
  await expect(build(esbuildOptions(root))).rejects.toThrow(
    "main.ts:3:20: unreflectable-type: cannot reflect order.amount",
  );
});

test("Vite builds with source maps, and again when an imported type changes", async () => {
  const { root, path } = project(files);
  const watcher = await vite.build({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [callsight.vite()],
    build: { ssr: "main.ts", outDir: "out", sourcemap: true, watch: {} },
  });
  onTestFinished(() => watcher.close());
  await vi.waitFor(() => expect(output(root)).toMatch(/^number/), { timeout: 30_000, interval: 200 });
  expect(output(root)).toContain(placeOfError);
  writeFileSync(path("amount.ts"), changed);
  await vi.waitFor(() => expect(output(root)).toMatch(/^bigint/), { timeout: 30_000, interval: 200 });
});

test("Vite's development server reloads a module when an imported type changes", async () => {
  const { root, path } = project({
    ...files,
    "main.ts": files["main.ts"].replace(/console\.log(\(.*?"1" }\)\)).*/, "export const kind = $1;"),
  });
  const server = await vite.createServer({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [callsight.vite()],
    server: { middlewareMode: true, ws: false },
  });
  onTestFinished(() => server.close());
  expect((await server.ssrLoadModule("/main.ts")).kind).toBe("number");
  await vi.waitFor(
    async () => {
      writeFileSync(path("amount.ts"), changed);
      expect((await server.ssrLoadModule("/main.ts")).kind).toBe("bigint");
    },
    { timeout: 30_000, interval: 300 },
  );
});
