// An error says that the handler throws. Each handler here is run on its argument, so the language itself is the judge.
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { sharedProject } from "./support.js";

const project = sharedProject({ "package.json": '{ "dependencies": { "electron": "33" } }', "case.js": "" });

/** `body` is that of a handler with the parameter `v`, and `before` stands at the top of its file. */
async function tried(argument: string, body: string, before = "") {
  const handler = `async function (event, v) { ${body} }`;
  const throws = await runInNewContext(`${before};\n(${handler})({}, ${argument})`).then(
    () => false,
    () => true,
  );
  const { diagnostics } = project.reportOn(
    "case.js",
    `const { ipcMain, ipcRenderer } = require("electron");\n${before};
ipcMain.handle("try", ${handler});\nipcRenderer.invoke("try", ${argument});`,
  );
  return { throws, errors: diagnostics.filter(({ severity }) => severity === "error").map(({ message }) => message) };
}

test.each([
  ["null", "return v.size;"],
  ["null", "v.size = 1;"],
  ["null", "const { size } = v; return size;"],
  ["7", "return v.trim();"],
  ["7", "for (const item of v) item;"],
  ["7", "return [...v];"],
  ["7", "return v.name.trim();"],
  ["{ name: 7 }", "return v.name.trim();"],
  ["7", "const same = v; return same.trim();"],
  ["7", "return tidy(v);", "function tidy(text) { return text.trim(); }"],
  ["7", "return tidy({ text: v });", "function tidy({ text }) { return text.trim(); }"],
  ["'a'", "if (!Array.isArray(v)) throw new Error('no list');"],
  ["7", "if (v === null) return; return v.trim();"],
  ["null", "try { return v.size; } finally { event.done = true; }"],
])("%s is an error for `%s`", async (...given) => {
  expect(await tried(...given)).toEqual({ throws: true, errors: [expect.stringContaining("the handler")] });
});

test.each([
  ["null", "return v?.size;"],
  ["null", "return v?.size.deep;"],
  ["null", "return v && v.size;"],
  ["null", "return !v || v.size;"],
  ["null", "return v ? v.size : 0;"],
  ["null", "if (v == undefined) return; return v.size;"],
  ["null", "if (!isThere(v)) return; return v.size;", "function isThere(x) { if (x) return true; return false; }"],
  ["null", "const ok = v !== null; if (ok) return v.size;"],
  ["null", "let ok = true; if (!v) ok = false; if (ok) return v.size;"],
  ["null", "ok = Boolean(v); if (ok) return v.size;", "let ok"],
  ["null", "v = v || {}; return v.size;"],
  ["null", "v ??= {}; return v.size;"],
  ["null", "[v] = [{}]; return v.size;"],
  ["null", "const fill = () => { v = {}; }; fill(); return v.size;"],
  ["null", "try { return v.size; } catch { return 0; }"],
  ["null", "try { return size(v); } catch { return 0; }", "function size(x) { return x.size; }"],
  ["null", "sizes(v);", "function* sizes(x) { yield x.size; }"],
  ["null", "return safely(() => v.size);", "function safely(f) { try { return f(); } catch {} }"],
  [
    "null",
    "return safely(size, v);",
    "const size = (x) => x.size; function safely(f, x) { try { return f(x); } catch {} }",
  ],
  ["null", "const later = () => v.size;"],
  ["null", "return { get size() { return v.size; } } && 1;"],
  ["null", "done: { if (!v) break done; return v.size; }"],
  ["null", "do { if (!v) break; v.size; } while (false);"],
  ["null", "switch (v) { case null: break; default: return v.size; }"],
  ["null", "switch (true) { case !v: return 0; case v.size > 1: return 1; }"],
  ["null", "switch (v) { case null: return 0; case v.size: return 1; }"],
  ["null", "while (v) return v.size;"],
  ["null", "for (const key in v) v[key];"],
  ["null", "return { ...v };"],
  ["null", "if (debug) return v.size;", "const debug = false"],
  ["null", "event.log?.(v.size);"],
  ["null", "event.log?.to.write(v.size);"],
  ["null", "event.rows?.[v.size];"],
  ["null", "const box = { v, ...{ v: {} } }; return box.v.size;"],
  ["null", "return new B().size(v);", "class A { size(x) { return x.size; } } class B extends A { size() {} }"],
  ["null", "return size(v, true);", "function size(x, skip) { if (skip) return; return x.size; }"],
  ["null", "return size(v);", "function size(x) { if (arguments[0] === null) return; return x.size; }"],
  ["undefined", "return size(v);", "function size(x = {}) { return x.size; }"],
  ["undefined", "const { x = {} } = { x: v }; return x.size;"],
  ["7", "return typeof v === 'string' ? v.trim() : v;"],
  ["7", "return v.trim ? v.trim() : v;"],
  ["7", "return v.trim?.();"],
  ["7", "return String(v).trim();"],
  ["7", "v = String(v); return v.trim();"],
  ["7", "v += ''; return v.trim();"],
  ["7", "return v.toFixed(1).trim();"],
  ["7", "return v.twice();", "Number.prototype.twice = function () {}"],
  ["'a'", "for (const letter of v) letter;"],
  ["'a'", "return v[0].trim();"],
  ["'a'", "if (!Array.isArray(v)) v = [v]; if (!Array.isArray(v)) throw new Error('no list');"],
  ["'a'", "try { if (!Array.isArray(v)) throw new Error('no list'); } catch {}"],
  ["'b'", "if (!known.includes(v)) throw new Error('no');", "const known = ['a']; known.push('b')"],
  [
    "'b'",
    "if (!known.has(v)) throw new Error('no');",
    "const known = new Set(['a']); const learn = (s) => s.add('b'); learn(known)",
  ],
  ["'b'", "known.add(v); if (!known.has(v)) throw new Error('no');", "const known = new Set()"],
  ["'b'", "if (!known[v]) throw new Error('no');", "const known = { b: 0 }; known.b++"],
  ["'b'", "if (v !== mode) throw new Error('no');", "let mode = 'a'; mode = 'b'"],
  ["{}", "v.list = []; v.list.push(1);"],
  ["{}", "v.list ??= []; v.list.push(1);"],
  ["{}", "Object.assign(v, { list: [] }); v.list.push(1);"],
  ["{}", "Reflect.set(v, 'list', []); v.list.push(1);"],
  ["{}", "fill(v); v.list.push(1);", "function fill(x) { x.list = []; }"],
  ["{}", "fill.call(v); v.list.push(1);", "function fill() { this.list = []; }"],
  ["{}", "[v].forEach((x) => { x.list = []; }); v.list.push(1);"],
  ["{}", "({ list: v.list } = { list: [] }); v.list.push(1);"],
  ["{}", "Object.setPrototypeOf(v, Array.prototype); v.push(1);"],
  ["{}", "const { list = [] } = v; list.push(1);"],
  ["{}", "return { list: [], ...v }.list.length;"],
  ["{}", "v.id = 1; if (!v.id) throw new Error('no id');"],
  ["{}", "fill(v); if (!v.id) throw new Error('no id');", "function fill(x) { x.id = 1; }"],
  ["{}", "fill(v); if (!('id' in v)) throw new Error('no id');", "function fill(x) { x.id = 1; }"],
  ["{ at: 'x' }", "v.at = new Date(v.at); return v.at.getTime();"],
  ["{ inner: {} }", "const { inner } = v; inner.list = []; v.inner.list.push(1);"],
  ["[]", "v.push('a'); return v[0].trim();"],
  ["[7, 'a']", "const [, ...rest] = v; return rest[0].trim();"],
  ["new Date()", "return v.getTime();"],
  ["new Map()", "return [...v];"],
])("%s is no error for `%s` (case %#)", async (...given) => {
  expect(await tried(...given)).toEqual({ throws: false, errors: [] });
});
