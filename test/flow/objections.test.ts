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
  ["null", "var v = v || {}; return v.size;"],
  ["null", "[v] = [{}]; return v.size;"],
  ["null", "const fill = () => { v = {}; }; fill(); return v.size;"],
  ["null", "arguments[1] = {}; return v.size;"],
  ["null", "try { return v.size; } catch { return 0; }"],
  ["null", "try { return v.size; } finally { return 0; }"],
  ["null", "try { return size(v); } catch { return 0; }", "function size(x) { return x.size; }"],
  ["null", "return size(v).catch(() => 0);", "async function size(x) { return x.size; }"],
  ["null", "await Promise.allSettled([size(v)]);", "async function size(x) { return x.size; }"],
  ["null", "sizes(v);", "function* sizes(x) { yield x.size; }"],
  ["null", "return safely(() => v.size);", "function safely(f) { try { return f(); } catch {} }"],
  [
    "null",
    "return safely(size, v);",
    "const size = (x) => x.size; function safely(f, x) { try { return f(x); } catch {} }",
  ],
  ["null", "const later = () => v.size;"],
  ["null", "class Later { size = v.size; }"],
  ["null", "return { get size() { return v.size; } } && 1;"],
  ["null", "done: { if (!v) break done; return v.size; }"],
  ["null", "do { if (!v) break; v.size; } while (false);"],
  ["null", "switch (v) { case null: break; default: return v.size; }"],
  ["null", "switch (true) { case !v: return 0; case v.size > 1: return 1; }"],
  ["null", "switch (v) { case null: return 0; case v.size: return 1; }"],
  ["null", "for (let n = v; n; n = v.next);"],
  ["null", "for (; v; v.size);"],
  ["null", "while (v) return v.size;"],
  ["null", "for (const key in v) v[key];"],
  ["null", "return { ...v };"],
  ["null", "if (debug) return v.size;", "const debug = false"],
  ["null", "event.log?.(v.size);"],
  ["null", "event.log?.to.write(v.size);"],
  ["null", "event.rows?.[v.size];"],
  ["null", "let size; ({ size = v.size } = { size: 1 });"],
  ["null", "let size; [size = v.size] = [1];"],
  ["null", "const box = { v }; box.v = {}; return box.v.size;"],
  ["null", "const box = { v }; fill(box); return box.v.size;", "function fill(b) { b.v = {}; }"],
  ["null", "const box = { v }; Object.assign(box, { v: {} }); return box.v.size;"],
  ["null", "const box = { v, ...{ v: {} } }; return box.v.size;"],
  ["null", "const list = [v]; list.unshift({}); return list[0].size;"],
  ["null", "return tools.size(v);", "const tools = { size: (x) => x.size }; tools.size = () => 0"],
  ["null", "return size(v);", "let size = (x) => x.size; size = () => 0"],
  ["null", "return (event.old ? strict : loose)(v);", "const strict = (x) => x.size, loose = (x) => x"],
  ["null", "return table[typeof v](v);", "const table = { string: (x) => x.length, object: (x) => x }"],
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
  ["7", "return v.twice();", "Object.defineProperty(Number.prototype, 'twice', { value() {} })"],
  ["'a'", "return v.shout();", "Object.assign(String.prototype, { shout() {} })"],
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
  ["'b'", "if (!known[v]) throw new Error('no');", "const known = { a: 1 }; Reflect.set(known, 'b', 1)"],
  ["'b'", "if (!known[v]) throw new Error('no');", "const known = { b: 0 }; known.b++"],
  ["'toString'", "if (!(v in known)) throw new Error('no');", "const known = { a: 1 }"],
  ["'b'", "if (known.has(v)) throw new Error('taken');", "const known = new Set(['b']); known.delete('b')"],
  [
    "'b'",
    "if (v !== state.mode) throw new Error('no');",
    "const state = { mode: 'a' }; const set = (s) => { s.mode = 'b'; }; set(state)",
  ],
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
  ["{}", "v.__proto__ = Array.prototype; v.push(1);"],
  ["{}", "v[Symbol.iterator] = [][Symbol.iterator]; return [...v];"],
  ["{}", "const { list = [] } = v; list.push(1);"],
  ["{}", "return { list: [], ...v }.list.length;"],
  ["{}", "v.id = 1; if (!v.id) throw new Error('no id');"],
  ["{}", "fill(v); if (!v.id) throw new Error('no id');", "function fill(x) { x.id = 1; }"],
  ["{}", "fill(v); if (!('id' in v)) throw new Error('no id');", "function fill(x) { x.id = 1; }"],
  ["{ at: 'x' }", "v.at = new Date(v.at); return v.at.getTime();"],
  ["{ inner: {} }", "const { inner } = v; inner.list = []; v.inner.list.push(1);"],
  ["{ inner: {} }", "Object.values(v).forEach((x) => { x.list = []; }); v.inner.list.push(1);"],
  ["[{}]", "for (const x of v) x.list = []; v[0].list.push(1);"],
  ["[{}]", "v.forEach((x) => { x.list = []; }); v[0].list.push(1);"],
  ["[]", "v.push('a'); return v[0].trim();"],
  ["[7, 'a']", "v.shift(); return v[0].trim();"],
  ["[7, 'a']", "v.reverse(); return v[0].trim();"],
  ["[7]", "v.splice(0, 1, 'a'); return v[0].trim();"],
  ["[7, 'a']", "const [, ...rest] = v; return rest[0].trim();"],
  ["new Date()", "return v.getTime();"],
  ["new Map()", "return [...v];"],
])("%s is no error for `%s` (case %#)", async (...given) => {
  expect(await tried(...given)).toEqual({ throws: false, errors: [] });
});

test.each([
  "const copy = v ?? {}; copy.user.name = 'a';",
  "const copy = { ...v }; copy.user.name = 'a';",
  "for (const key in v) v[key].name = 'a';",
])("a key that `%s` fills in is not missed", async (filling) => {
  expect(await tried("{ user: {} }", `${filling} return v.user.name.trim();`)).toEqual({ throws: false, errors: [] });
});
