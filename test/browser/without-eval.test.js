import { createContext, runInContext } from "node:vm";
import { beforeAll, expect, it } from "vitest";
import { bundleScenario, expectedOutcome } from "./bundle.js";

let bundle;
beforeAll(async () => {
  bundle = await bundleScenario();
});

/** A realm with the language, the few web APIs that the engine uses, and no way to make code from text. */
function createRealm() {
  const web = { atob, btoa, TextDecoder, encode: (text) => new TextEncoder().encode(text) };
  const realm = createContext(web, { codeGeneration: { strings: false, wasm: false } });
  // A page's encoder gives the page's own kind of Uint8Array; Node's would give the outer realm's.
  runInContext("globalThis.TextEncoder = class { encode(text) { return Uint8Array.from(encode(text)); } }", realm);
  return realm;
}

it("has a realm that refuses eval and lacks Node's globals", () => {
  const realm = createRealm();
  for (const code of ['eval("1")', 'new Function("")']) expect(() => runInContext(code, realm)).toThrow(/disallowed/);
  for (const name of ["process", "Buffer", "require", "global", "setImmediate"]) {
    expect(runInContext(`typeof ${name}`, realm)).toBe("undefined");
  }
});

it("runs the engine and its subpaths there", async () => {
  const realm = createRealm();
  runInContext(bundle.script, realm);
  expect(JSON.parse(await runInContext("scenario.run()", realm))).toEqual(expectedOutcome);
});

it("bundles no dependency, and no call that makes code", () => {
  expect(bundle.inputs.filter((path) => !path.startsWith("shared/"))).toEqual(["test/browser/scenario.js"]);
  expect(bundle.script).not.toMatch(/(?<![\w$])(?:eval|Function)\s*\(/);
});
