import { describe, expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { quickFixes } from "../../server/features/fixes/quick-fixes.js";
import { diagnosticsOf } from "../support/fixtures.js";
import { applyEdit, openMarked } from "./editing.js";

/** The files that the fix at `‸` changes, and the code that it shows. Nothing where the diagnostic has no such fix. */
function fixed(files, title = "Register") {
  const { project, context, at } = openMarked(files);
  const fixes = quickFixes(context, { file: at.file, start: at.offset, end: at.offset });
  expect(fixes.map((each) => each.title)).toContain("Ignore unknown-name on this line");
  const fix = fixes.find((each) => each.title.startsWith(title));
  if (!fix) return undefined;
  const texts = applyEdit(project, fix.edit);
  expect(diagnosticsOf(project).filter(({ where }) => !where.includes("unused-name"))).toEqual([]);
  const shown = Object.entries(texts).find(([name]) => fix.written?.uri.endsWith(name))?.[1] ?? "";
  const written = fix.written && TextDocument.create("", "", 0, shown).getText(fix.written.range);
  return { ...texts, written, titles: fixes.map((each) => each.title) };
}

/** The name that is registered last before the new one. */
function modelOf(result) {
  const text = result && Object.values<string>(result)[0];
  return text && [...text.slice(0, text.indexOf('"new.name"')).matchAll(/(?:on|handle)\("([^"]+)"/g)].at(-1)?.[1];
}

describe("an Electron handler", () => {
  const head = 'import { app, ipcMain } from "electron";\n';
  const page = 'import { ipcRenderer } from "electron";\nipcRenderer.invoke("new.‸name");';
  const [sure, near] = ["other", "new.nearby"].map((name) => `ipcMain.handle("${name}", () => 1);`);
  test.each([
    [`function dev() { ${near} }\nif (!app.isPackaged) dev();\n${sure}`, "other"],
    [
      `function dev() { ${near} }\nfunction all() { ${sure} }\napp.whenReady().then(() => { all(); flag && dev(); });`,
      "other",
    ],
    [`function dev() { if (app.isPackaged) return; ${near} }\ndev();\napp.on("ready", () => { ${sure} });`, "other"],
    [`function never() { ${near} }\n${sure}`, "other"],
    [`function open() { ${near} }\nupdater.on("found", open);\n${sure}`, "other"],
    [`win.webContents.ipc.handle("new.nearby", () => 1);\n${sure}`, "other"],
    [`ipcMain.handleOnce("new.nearby", () => 1);\n${sure}`, "other"],
    [`function all() { ${near} }\napp.whenReady().then(all);\n${sure}`, "new.nearby"],
    [`function all() { ${near} ${sure} }\nif (app.requestSingleInstanceLock()) all();`, "new.nearby"],
    [`function dev() { ${near} }\nif (flag) dev();`, undefined],
    [`function dev() { ${near} ${sure} }\nif (!app.isPackaged) dev();`, undefined],
    [`function a() { ${near} }\nfunction b() { ${sure} }\nif (flag) a(); else b();`, undefined],
  ])("in %j goes beside %s", (code, expected) => {
    expect(modelOf(fixed({ "main.js": head + code, "page.js": page }))).toBe(expected);
  });

  test("takes what each call of the name passes", () => {
    const calls = `${page}\nipcRenderer.invoke("new.name", 1);\nipcRenderer.invoke("new.name", "a");`;
    expect(fixed({ "main.ts": head + sure, "page.js": calls }).written).toContain("arg1?: number | string)");
    expect(fixed({ "main.js": head + sure, "page.js": calls }).written).toContain("arg1 = undefined)");
  });

  test("is added to the list of allowed names that would stop its call", () => {
    const preload = (names) =>
      `import { ipcRenderer } from "electron";\nfunction ask(name) {\n  if (![${names}].includes(name)) throw new Error();\n  return ipcRenderer.invoke(name);\n}\nask("new.‸name");`;
    expect(fixed({ "main.js": head + sure, "page.js": preload('"other"') })).toMatchObject({
      "page.js": preload('"other", "new.name"').replace("‸", ""),
      titles: expect.arrayContaining(['Register "new.name" in main.js, and add it to the allowed names']),
    });
  });

  test.each(['if (flag) require("./dev.js");', 'if (flag) await import("./dev.js");'])(
    "stays out of a file behind %s",
    (load) => {
      expect(modelOf(fixed({ "main.js": head + sure + load, "dev.js": head + near, "page.js": page }))).toBe("other");
    },
  );
});

describe("a Socket.IO listener", () => {
  const server = (code) => `import { Server } from "socket.io";\nconst io = new Server();\n${code}`;
  const client = (address, call = 'emit("new.‸name")') =>
    `import { io } from "socket.io-client";\nconst socket = io(${address});\nsocket.emit("chat");\nsocket.${call};`;
  const chat = 'io.on("connection", (socket) => {\n  socket.on("chat", () => {});\n});\n';
  const admin =
    'function serve(socket) {\n  socket.on("new.nearby", () => {});\n}\nio.of("/admin").on("connection", serve);';
  test.each([
    ["", "chat"],
    ['"https://example.test:3000"', "chat"],
    ['"/admin"', "new.nearby"],
    ['"https://example.test/admin?a=1"', "new.nearby"],
    ['"/third"', undefined],
    ["location.href", undefined],
  ])("for io(%s) goes beside %s", (address, expected) => {
    expect(modelOf(fixed({ "server.ts": server(chat + admin), "client.ts": client(address) }))).toBe(expected);
  });

  test("stays out of another listener", () => {
    const nested =
      'io.on("connection", (socket) => {\n  socket.on("chat", () => {\n    socket.on("new.nearby", () => {});\n  });\n});';
    const result = fixed({ "server.ts": server(nested), "client.ts": client("location.href") });
    expect(result["server.ts"]).toContain('\n  });\n  socket.on("new.name"');
  });

  test("takes the acknowledgement", () => {
    const result = fixed({ "server.ts": server(chat), "client.ts": client("", 'emitWithAck("new.‸name", 1)') });
    expect(result.written).toContain("(arg1: number, acknowledge: (answer: unknown) => void) =>");
  });
});

describe("a Tauri command", () => {
  const [lib, notes] = ["src-tauri/src/lib.rs", "src-tauri/src/notes.rs"];
  const run = (list) =>
    `mod notes;\n\npub fn run() {\n    builder().invoke_handler(tauri::generate_handler![${list}]);\n}`;
  const command = (name, visibility = "pub ") => `#[tauri::command]\n${visibility}fn ${name}() {}\n`;
  const fix = (call, files = {}) =>
    fixed({
      "src-tauri/Cargo.toml": '[dependencies]\nserde_json = "1"',
      "tsconfig.json": '{ "compilerOptions": { "strict": true } }',
      [lib]: run("notes::save"),
      [notes]: command("save"),
      "page.ts": `import { invoke } from "@tauri-apps/api/core";\ndeclare const title: string | undefined;\ninvoke(${call});`,
      ...files,
    });

  test("gets its function and its entry", () => {
    const written = `#[tauri::command]
fn publish(note_id: f64, title: Option<String>, tags: Vec<String>, more: serde_json::Value) -> Result<(), String> {
    Err("Not implemented".into())
}`;
    expect(fix('"pub‸lish", { noteId: 1, title, tags: ["a"], more: { a: 1 } }')).toMatchObject({
      [lib]: `${run("publish, notes::save")}\n\n${written}`,
      written,
    });
  });

  test("takes the keys of each call", () => {
    expect(fix('"pub‸lish", { a: 1 }); invoke("publish", { a: 2, b: true }').written).toContain(
      "(a: f64, b: Option<bool>)",
    );
  });

  test("keeps keys in snake case", () => {
    expect(fix('"pub‸lish", { note_id: true }')[lib]).toMatch(/"snake_case".*note_id: bool/s);
  });

  test("that is only missing from the list gets its entry", () => {
    expect(fix('"pub‸lish"', { [notes]: command("save") + command("publish") })[lib]).toBe(
      run("crate::notes::publish, notes::save"),
    );
  });

  test.each([
    ['"pub‸-lish"', {}],
    ['"bui‸lder"', {}],
    ['"pub‸lish", { noteId: 1, note_title: 1 }', {}],
    ['"pub‸lish"', { [notes]: command("save") + command("publish", "") }],
    [
      '"pub‸lish"',
      { [lib]: `${run("notes::save")}\nfn mobile() { b().invoke_handler(generate_handler![notes::save]); }` },
    ],
  ])("is not offered for %s with %j", (call, files) => {
    expect(fix(call, files)).toBeUndefined();
  });
});

describe("a NestJS handler", () => {
  const controller = (name, pattern, imports = "MessagePattern", more = "") =>
    `import { ${imports} } from "@nestjs/microservices";\nexport class ${name} {\n  @MessagePattern("${pattern}")\n  find() {}${more}\n}`;
  const gateway = (calls) =>
    `import type { ClientProxy } from "@nestjs/microservices";\ndeclare const books: ClientProxy, users: ClientProxy;\n${calls}`;
  const method = (head) => `${head} {\n    throw new Error("Not implemented");\n  }`;

  test.each([
    [
      'send("shelf.‸lend", { days: 1 })',
      '@MessagePattern("shelf.lend")\n  handleShelfLend(arg1: { days: number })',
      "MessagePattern",
    ],
    ['send({ cmd: "‸lend" }, 1)', '@MessagePattern({ cmd: "lend" })\n  handleLend(arg1: number)', "MessagePattern"],
    ['emit("‸lent", 1)', '@EventPattern("lent")\n  handleLent(arg1: number)', "MessagePattern, EventPattern"],
  ])("is written for %s", (call, head, imports) => {
    expect(fixed({ "books.ts": controller("Books", "count"), "use.ts": gateway(`books.${call};`) })).toMatchObject({
      "books.ts": controller("Books", "count", imports, `\n\n  ${method(head)}`),
      written: method(head),
    });
  });

  test("goes to the service that the same client reaches, or nowhere", () => {
    const services = { "books.ts": controller("Books", "count"), "users.ts": controller("Users", "new.nearby") };
    const call = 'books.send("new.‸name", 1);';
    expect(
      fixed({ ...services, "use.ts": gateway(`books.send("count", {}); users.send("new.nearby", {}); ${call}`) }),
    ).toHaveProperty(["books.ts"]);
    expect(fixed({ ...services, "use.ts": gateway(call) })).toBeUndefined();
  });
});

describe("a message", () => {
  const listener = (body) => `chrome.runtime.onMessage.addListener((message) => {\n${body}\n});`;
  const send = (name, through = "runtime.sendMessage(") => `chrome.${through}{ type: "${name}" });\n`;
  const failure = 'throw new Error("Not implemented");';
  const cases = (middle) =>
    `  switch (message.type) {\n    case "a":\n      break;${middle}\n    case "b":\n    default:\n      log();\n  }`;
  const chain = '  if (message.type === "a") one();\n  else if (message.type === "b") two();';

  test.each([
    [cases(""), cases(`\n    case "fresh":\n      ${failure}`)],
    [chain, `  if (message.type === "fresh") {\n    ${failure}\n  }\n${chain}`],
  ])("gets a branch in %j", (before, after) => {
    expect(fixed({ "worker.js": listener(before), "popup.js": send("fr‸esh") })["worker.js"]).toBe(listener(after));
  });

  test("gets a key in a table of functions, and a branch in a webview's listener", () => {
    const table = `const table = { a(message) {}, b(message) {} };\n${listener("table[message.type](message);")}`;
    expect(fixed({ "worker.js": table, "popup.js": send("fr‸esh") }).written).toMatch(/^fresh: \(\.\.\.rest\) =>/);
    const host = `export function activate() {\n  panel.webview.onDidReceiveMessage((message) => {\n${cases("")}\n});\n}`;
    const page = 'acquireVsCodeApi().postMessage({ type: "fr‸esh" });';
    expect(fixed({ "host.js": host, "page.js": page }).written).toMatch(/^case "fresh":/);
  });

  test("goes to the listener that hears its sender, and to none that cannot", () => {
    const files = {
      "worker.js": listener(cases("")),
      "content.js": listener('  if (message.type === "paint") one();'),
    };
    const toTab = (name) => send(name, "tabs.sendMessage(1, ");
    expect(fixed({ ...files, "popup.js": send("a") + toTab("paint") + toTab("fr‸esh") })).toHaveProperty([
      "content.js",
    ]);
    expect(fixed({ "worker.js": files["worker.js"], "popup.js": send("a") + toTab("fr‸esh") })).toBeUndefined();
    expect(fixed({ "worker.js": `${files["worker.js"]}\n${send("fr‸esh")}` })).toBeUndefined();
  });
});

describe("a misspelt name in a constant", () => {
  const main = (code) =>
    `import { createRegistry } from "callsight";\nimport { ADD } from "./names.js";\ncreateRegistry().register("math.add", () => 1).call(A‸DD);\n${code}`;
  const names = "export const ADD = 'math.ad';";

  test("is changed where it is spelled, and that comes first", () => {
    expect(fixed({ "main.ts": main(""), "names.ts": names }, "Change")).toMatchObject({
      "names.ts": "export const ADD = 'math.add';",
      titles: ['Change to "math.add" in names.ts', 'Register "math.ad"', "Ignore unknown-name on this line"],
    });
  });

  test.each(["createRegistry().register(ADD, () => 1);", 'const costs = { "math.ad": 1 }; costs[ADD];'])(
    "stays for the sake of %s",
    (code) => {
      expect(fixed({ "main.ts": main(code), "names.ts": names }, "Change")).toBeUndefined();
    },
  );
});

test("a Meteor method goes where the server loads it, and not beside a stub", () => {
  const client = 'Meteor.methods({ "new.nearby"() {} });\nMeteor.call("new.‸name");';
  const server = "if (Meteor.isServer) {\n  Meteor.startup(() => Meteor.methods({ other() {} }));\n}";
  const files = { ".meteor/release": "METEOR@3.0", "client/main.js": client };
  expect(fixed({ ...files, "server/main.js": server })).toHaveProperty(["server/main.js"]);
  expect(fixed({ ...files, "server/main.js": "if (flag) Meteor.methods({ other() {} });" })).toBeUndefined();
});
