import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";
import { type Client, eventually } from "../protocol/client.js";
import { badCall, caller, goodCall, registryText } from "../protocol/sample.js";
import { atName, reaches, sample, shows, start } from "./support.js";

const locating = new URL("../../node_modules/typescript/lib/getExePath.js", import.meta.url).href;
const realCompiler: string = (await import(locating)).default({
  fs: await import("node:fs"),
  module: await import("node:module"),
  path: await import("node:path"),
  url: await import("node:url"),
});

/** A compiler that notes its process id at each start, and stops at once while `broken` exists. */
function recordedCompiler() {
  const { path } = projectForTest({ starts: "" });
  const [compilerPath, starts, broken] = [path("compiler"), path("starts"), path("broken")];
  writeFileSync(
    compilerPath,
    `#!/bin/sh\necho $$ >> '${starts}'\n[ -e '${broken}' ] && exit 1\nexec '${realCompiler}' "$@"\n`,
  );
  chmodSync(compilerPath, 0o755);
  const pids = () => readFileSync(starts, "utf8").split("\n").filter(Boolean).map(Number);
  function kill() {
    const pid = pids().at(-1);
    if (!pid) throw new Error("No compiler has started.");
    process.kill(pid, "SIGKILL");
    return eventually(() => expect(isRunning(pid)).toBe(false));
  }
  return { options: { initializationOptions: { compilerPath } }, broken, pids, kill };
}

/** An orphan that has ended stays listed, as a zombie, where nothing collects it. */
function isRunning(pid: number) {
  return existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
}

describe.runIf(process.platform === "linux")("the compiler process", () => {
  test("is restarted each time that it dies, and sees the unsaved text", async () => {
    const compiler = recordedCompiler();
    const use = caller('import { id } from "./id.js";\nregistry.call("math.add", id, 2);');
    const files = { "registry.ts": registryText, "use.ts": use, "id.ts": "export declare const id: number;" };
    const client = await start(projectForTest(files).root, compiler.options);
    await client.open("id.ts", 'export declare const id: "two";');
    await client.open("use.ts", use);
    await shows(client, "use.ts", "argument-type");
    for (let deaths = 1; deaths <= 5; deaths++) {
      await compiler.kill();
      await client.edit("use.ts", "\n".repeat(deaths) + use);
      const diagnostics = [{ code: "argument-type", range: { start: { line: 2 + deaths } } }];
      await eventually(() => expect(client.published("use.ts").at(-1)).toMatchObject({ diagnostics }));
    }
    expect(compiler.pids()).toHaveLength(6);
    expect(client.messages("callsight/status")).not.toContainEqual(expect.objectContaining({ state: "error" }));
  });

  test("is given up on if it keeps dying, which is said once, and is tried again after a change", async () => {
    const compiler = recordedCompiler();
    const { compilerPath } = compiler.options.initializationOptions;
    const initializationOptions = { compilerPath, statusNotifications: false };
    const client = await start(projectForTest(sample).root, { initializationOptions });
    await client.open("good.ts", goodCall);
    await shows(client, "bad.ts", "argument-type");
    writeFileSync(compiler.broken, "");
    await compiler.kill();
    await client.edit("good.ts", `${badCall}\n`);
    await shows(client, "bad.ts");
    for (let key = 0; key < 20; key++) {
      await client.edit("good.ts", badCall + " ".repeat(key));
      expect(await client.request("textDocument/hover", atName(client, "good.ts"))).toBeNull();
    }
    expect(compiler.pids().length).toBeLessThan(10);
    rmSync(compiler.broken);
    await client.edit("good.ts", badCall);
    await shows(client, "good.ts", "argument-type");
    await shows(client, "bad.ts", "argument-type");
    expect(client.messages("window/showMessage")).toMatchObject([
      { message: expect.stringContaining("keeps stopping") },
    ]);
  });

  const endings: Record<string, (client: Client) => unknown> = {
    "shutdown and exit": (client) => client.request("shutdown").then(() => client.notify("exit")),
    "exit alone": (client) => client.notify("exit"),
    "the end of its input": (client) => client.server.stdin.end(),
    SIGTERM: (client) => client.server.kill("SIGTERM"),
    SIGKILL: (client) => client.server.kill("SIGKILL"),
  };
  test.each(Object.keys(endings))("does not outlive a server that ends by %s", async (ending) => {
    const compiler = recordedCompiler();
    const client = await start(projectForTest(sample).root, compiler.options);
    await reaches(client, "ready");
    expect(compiler.pids().map(isRunning)).toEqual([true]);
    await endings[ending]?.(client);
    await client.exited;
    await eventually(() => expect(compiler.pids().map(isRunning)).toEqual([false]));
  });

  test("is not started for a workspace without registries, until one appears", async () => {
    const compiler = recordedCompiler();
    const text = 'import { b } from "./b.js";\nb.call(null, "math.add");\n';
    const files = { "a.ts": text, "b.ts": "export function b() {}", "tsconfig.json": "{}", "package.json": "{}" };
    const client = await start(projectForTest(files).root, compiler.options);
    await client.open("a.ts", text);
    await client.edit("a.ts", `${text}\n`);
    const at = atName(client, "a.ts");
    const range = { start: at.position, end: at.position };
    for (const method of ["hover", "completion", "definition", "codeAction", "inlayHint", "semanticTokens/full"]) {
      await client.request(`textDocument/${method}`, { ...at, range, context: { diagnostics: [] } });
    }
    await reaches(client, "ready");
    expect(compiler.pids()).toEqual([]);
    await client.edit("a.ts", `${registryText}registry.call("math.ad");`);
    await shows(client, "a.ts", "unknown-name");
  });
});
