import { expect, test } from "vitest";
import { projectForTest } from "../features/cursor.js";

const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at + 1, at)).join("\n");
const nested = (open, core, close, depth = 3000) => open.repeat(depth) + core + close.repeat(depth);

/** Generated and circular code: each would overflow the stack, or take exponential time, if it were read naively. */
const sources = {
  "an object that spreads itself":
    'let a = { x: "f" }; a = { ...a, y: 1 }; const b = { ...c }, c = { ...b }; r.call(b.x, a.x); r.call(a.x);',
  "objects that double": `const a0 = { x: "f" };\n${lines(60, (n, m) => `const a${n} = { ...a${m}, ...a${m} };`)}\nr.call(a60.x);`,
  "lists that double": `const a0 = ["f"];\n${lines(60, (n, m) => `const a${n} = [...a${m}, ...a${m}];`)}\nr.call(...a60);`,
  "text that doubles": `const a0 = "f";\n${lines(60, (n, m) => `const a${n} = a${m} + a${m};`)}\nr.call("f", a60);`,
  "types that double": `const a0 = t.int;\n${lines(60, (n, m) => `const a${n} = t.tuple([a${m}, a${m}]);`)}\nr.register("g", reflect((x) => x, [a60])).call("g", 1);`,
  "functions that fan out": `const a0 = () => "f";\n${lines(40, (n, m) => `const a${n} = () => a${m}() ? a${m}() : a${m}();`)}\nr.call(a40());`,
  "local constants that double": `function f(a0) {\n${lines(60, (n, m) => `const a${n} = a${m} ? a${m} : a${m} + "x";`)}\nr.call(a60); } f("f");`,
  "wrappers that fan out": `const a0 = (n) => r.call(n);\n${lines(12, (n, m) => `const a${n} = (n) => { ${`a${m}(n);`.repeat(3)} };`)}\na12("f");`,
  "a long chain of aliases": `const a0 = "f";\n${lines(5000, (n, m) => `const a${n} = a${m};`)}\nr.call(a5000); r.call("f", a5000);`,
  "a long sum": `r.call("f"${' + ""'.repeat(2000)}); r.call("f", 1${" + 1".repeat(2000)});`,
  "a long path": `declare const o: any; r.call(o${".a".repeat(5000)}); o${".a".repeat(5000)}.call("x");`,
  "a long chain of registrations": `r${lines(3000, (n) => `.register("n${n}", () => 1)`)}.call("n1");`,
  "deep parentheses": `r.call(${nested("(", '"f"', ")")}, ${nested("(", "1", ")")});`,
  "deep arrays": `r.call("f", ${nested("[", "1", "]")});`,
  "deep objects": `const o = ${nested("{ a: ", "1", "}", 300)}; r.call("f", o);`,
  "deep conditions": `declare const c: boolean; r.call(${nested('c ? "f" : ', '"f"', "")});`,
  "deep blocks": `function f() { ${nested("if (r) {", 'var v = "f"; r.call(v); return v;', "}")} } r.call(f());`,
  "deep types": `r.register("g", reflect((x) => x, [${nested("t.array(", "t.int", ")")}])).call("g", []);`,
  "classes that extend each other":
    "class A extends B { n = this.m; } class B extends A { m = this.n; } r.call(new A().n);",
};

test.each(Object.entries(sources))("%s leaves the rest of the file checked", (_, source) => {
  const text = `import { createRegistry, reflect, t } from "callsight";
const r = createRegistry().register("f", (value?: unknown) => value);
${source}
r.call("f", 1, 2);`;
  const project = projectForTest({ "main.ts": text });
  const { diagnostics } = project.analysis.report(project.path("main.ts"));
  expect(diagnostics.at(-1)).toMatchObject({ code: "argument-count", place: { start: text.length - 3 } });
});
