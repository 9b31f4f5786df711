// Whatever carries one kind of value has to carry every kind. Each subject goes through each carrier twice: with a
// mistake, which has to be found, and without one, which has to be silent.
import { describe, expect, test } from "vitest";
import { sharedProject } from "./support.js";

const react = 'import { createContext, useContext, useMemo, useRef, useState } from "react";';
const vue = 'import { computed, ref, shallowRef, unref } from "vue";';

/** A carrier is given the value's text, and a function that writes the statement which uses an expression. */
const carriers: Record<string, (value: string, use: (expression: string) => string) => string> = {
  constant: (value, use) => `const held = ${value}; ${use("held")}`,
  "late assignment": (value, use) =>
    `let held; export function fill() { held = ${value}; } export function run() { ${use("held")} }`,
  property: (value, use) => `const bag = { inner: { held: ${value} } }; ${use("bag.inner.held")}`,
  pattern: (value, use) => `const { held } = { held: ${value} }; ${use("held")}`,
  "Object.freeze": (value, use) => `const bag = Object.freeze({ held: ${value} }); ${use("bag.held")}`,
  "Object.assign": (value, use) => `const bag = Object.assign({}, { held: ${value} }); ${use("bag.held")}`,
  "Object.values": (value, use) => `for (const held of Object.values({ only: ${value} })) { ${use("held")} }`,
  "object spread": (value, use) => `const first = { held: ${value} }; const bag = { ...first }; ${use("bag.held")}`,
  "array spread": (value, use) => `const first = [${value}]; const row = [...first]; ${use("row[0]")}`,
  "argument spread": (value, use) => `function run(held) { ${use("held")} } run(...[${value}]);`,
  getter: (value, use) => `const bag = { get held() { return ${value}; } }; ${use("bag.held")}`,
  "static field": (value, use) => `class Bag { static held = ${value}; } ${use("Bag.held")}`,
  "private field": (value, use) => `export class Bag { #held = ${value}; run() { ${use("this.#held")} } }`,
  "constructor argument": (value, use) =>
    `class Bag { constructor(given) { this.held = given; } run() { ${use("this.held")} } } new Bag(${value}).run();`,
  "setting method": (value, use) =>
    `class Bag { fill(given) { this.held = given; } run() { ${use("this.held")} } } const bag = new Bag(); bag.fill(${value}); bag.run();`,
  index: (value, use) => `const row = [0, ${value}]; ${use("row[1]")}`,
  at: (value, use) => `const row = [${value}]; ${use("row.at(-1)")}`,
  push: (value, use) => `const row = []; row.push(${value}); for (const held of row) { ${use("held")} }`,
  "for of": (value, use) => `for (const held of [${value}]) { ${use("held")} }`,
  forEach: (value, use) => `[${value}].forEach((held) => { ${use("held")} });`,
  find: (value, use) => `const held = [${value}].find((each) => each); ${use("held")}`,
  Set: (value, use) => `const all = new Set(); all.add(${value}); for (const held of all) { ${use("held")} }`,
  Map: (value, use) => `const byKey = new Map([["one", ${value}]]); ${use('byKey.get("one")')}`,
  "Map.set": (value, use) => `const byKey = new Map(); byKey.set("one", ${value}); ${use('byKey.get("one")')}`,
  parameter: (value, use) => `function run(held) { ${use("held")} } run(${value});`,
  "default parameter": (value, use) => `function run(held = ${value}) { ${use("held")} } run();`,
  options: (value, use) => `function run({ held }) { ${use("held")} } run({ held: ${value} });`,
  result: (value, use) => `const echo = (given) => given; echo(0); const held = echo(${value}); ${use("held")}`,
  callback: (value, use) => `function supply(tell) { tell(${value}); } supply((held) => { ${use("held")} });`,
  IIFE: (value, use) => `((held) => { ${use("held")} })(${value});`,
  await: (value, use) => `async function load() { return ${value}; } const held = await load(); ${use("held")}`,
  "promise callback": (value, use) => `Promise.resolve(${value}).then((held) => { ${use("held")} });`,
  "new Promise": (value, use) => `const held = await new Promise((done) => done(${value})); ${use("held")}`,
  "module export": (value, use) =>
    `import { held } from "./other.js"; ${use("held")}\n//// other\nexport const held = ${value};`,
  "default export": (value, use) =>
    `import held from "./other.js"; ${use("held")}\n//// other\nexport default ${value};`,
  "JSX prop": (value, use) => `function Row({ held }) { ${use("held")} } export const page = <Row held={${value}} />;`,
  useRef: (value, use) => `${react} export function Row() { const cell = useRef(${value}); ${use("cell.current")} }`,
  useMemo: (value, use) =>
    `${react} export function Row() { const held = useMemo(() => (${value}), []); ${use("held")} }`,
  "state setter": (value, use) =>
    `${react} export function Row() { const [held, hold] = useState(null); hold(() => (${value})); ${use("held")} }`,
  "context provider": (
    value,
    use,
  ) => `${react} const Shared = createContext(null); function Row() { const held = useContext(Shared); ${use("held")} }
export const page = <Shared.Provider value={${value}}><Row /></Shared.Provider>;`,
  "Vue ref": (value, use) => `${vue} const cell = ref(${value}); ${use("cell.value")}`,
  "Vue unref": (value, use) => `${vue} const cell = shallowRef(${value}); ${use("unref(cell)")}`,
  "Vue computed": (value, use) => `${vue} const cell = computed(() => (${value})); ${use("cell.value")}`,
  "Svelte store": (value, use) =>
    `import { get, writable } from "svelte/store"; const store = writable(${value}); ${use("get(store)")}`,
};

/** Each gives the value that is carried and its use, with a mistake or without. */
const subjects = {
  "a name": (isWrong) => ({
    code: "unknown-name",
    value: isWrong ? '"quite:other"' : '"door:open"',
    use: (held) => `ipcRenderer.invoke(${held});`,
  }),
  "a platform's object": (isWrong) => ({
    code: "unknown-name",
    value: "ipcRenderer",
    use: (held) => `${held}.invoke("${isWrong ? "quite:other" : "door:open"}");`,
  }),
  "a handler": (isWrong) => ({
    code: "argument-type",
    value: "(event, { width }) => width",
    use: (held) =>
      `ipcMain.handle("door:fit", ${held}); ipcRenderer.invoke("door:fit", ${isWrong ? "null" : "{ width: 1 }"});`,
  }),
  "an argument": (isWrong) => ({
    code: "unclonable-argument",
    value: isWrong ? "{ after: () => 1 }" : "{ after: 1 }",
    use: (held) => `ipcRenderer.invoke("door:open", ${held});`,
  }),
  "a socket": (isWrong) => ({
    code: "unknown-name",
    value: "io()",
    use: (held) => `${held}.emit("knock"); ${held}.emit("${isWrong ? "quite:other" : "knock"}");`,
  }),
  "a registry": (isWrong) => ({
    code: "unknown-name",
    value: "doors",
    use: (held) => `${held}.call("${isWrong ? "quite:other" : "door.shut"}");`,
  }),
};

const imports = `import { ipcMain, ipcRenderer } from "electron";
import { io } from "socket.io-client";
import { doors } from "./main.js";
`;

const project = sharedProject({
  "package.json": JSON.stringify({
    type: "module",
    dependencies: { callsight: "*", electron: "33", "socket.io": "4", "socket.io-client": "4" },
  }),
  "main.js": `import { createRegistry } from "callsight";
import { ipcMain } from "electron";
import { Server } from "socket.io";
ipcMain.handle("door:open", (event, how) => 1);
new Server().on("connection", (peer) => peer.on("knock", () => {}));
export const doors = createRegistry().register("door.shut", () => 1);`,
  "page.jsx": "",
  "other.js": "",
});

function codesFor(carrier, { value, use }) {
  const [page, other = ""] = carrier(value, use).split("//// other\n");
  project.write("other.js", imports + other);
  const reports = [project.reportOn("page.jsx", imports + page), project.analysis.report(project.path("other.js"))];
  return reports.flatMap(({ diagnostics }) => diagnostics.map(({ code }) => code));
}

/** The subjects whose mistake a carrier is known to hide. Their correct twins still have to be silent. */
const missed = {
  "default parameter": ["an argument"],
  "new Promise": ["an argument"],
  "JSX prop": ["an argument"],
};

describe.each(Object.entries(carriers))("%s", (name, carrier) => {
  const isFound = ([subject]) => !missed[name]?.includes(subject);

  test.each(Object.entries(subjects).filter(isFound))("carries %s", (_, subject) => {
    expect(codesFor(carrier, subject(true))).toEqual([subject(true).code]);
  });

  test.each(Object.entries(subjects))("is silent about %s without a mistake", (_, subject) => {
    expect(codesFor(carrier, subject(false))).toEqual([]);
  });
});
