import { describe, expect, test } from "vitest";
import { hostScopes, tokenize, tokenizeWithoutInjection } from "./tokenize.js";

const isInjected = (scope) => scope.endsWith(".callsight");

/** Each token that the injection colours, as its kind and its text. */
const coloured = (tokens) =>
  tokens.flatMap(({ text, scopes }) => {
    const kind = scopes.findLast(isInjected)?.split(".").at(-2);
    return kind === undefined || kind === "separator" ? [] : `${kind} ${text}`;
  });

/** The host's scopes for each character. A string on its own line lacks the language's suffix. */
const hostColours = (tokens) =>
  tokens.flatMap(({ text, scopes }) => {
    const own = scopes.filter((scope) => !isInjected(scope)).map((scope) => scope.replace(/(\.[jt]sx?)+$/, ""));
    return [...text].map((character) => `${character} ${own.join(" ")}`);
  });

const cases = [
  ['registry.call("math.add", 1, "2");', ["function math.add"]],
  ["this.appRegistry?.call<Map<string, number>>('it\"s', `b`);", ['function it"s']],
  ["registry.register(`math.add`, (a) => log('a'));", ["function math.add"]],
  ['registry.register( \n  "math.add",\n  "other",\n);', ["function math.add"]],
  ['registry.call(\n  name,\n  "other",\n);', []],
  ['registry.call(\n  // "why"\n  name);', []],
  ['shop.tryCallJson("a", params);', ["function a"]],
  ['shop.register("a", reflect(a)).tryCall("b");', ["function a", "function b"]],
  ['registry.callAs(t.array(t.int), "a", "b");', ["function a"]],
  ['tree.call("shop/User:find"); tree.callOn(user, "User:save");', ["function shop/User:find", "function User:save"]],
  ['registry.provide("xs", ["a"]); registry.option("twice", f);', ["argument xs", "option twice"]],
  [
    'registry.callWith("sum", "xs:index=0,a:b;...", \'y\');',
    ["function sum", "argument xs", "option index", "value 0", "value a:b", "option ...", "argument y"],
  ],
  ['registry.callWith(name, "xs", pick("a", "b"));', ["argument xs"]],
  [
    'registry.register("sum", f, { args: ["xs:...", "y"] });',
    ["function sum", "argument xs", "option ...", "argument y"],
  ],
  ['ipcMain.handle("a", f); await ipcRenderer.invoke("b", "c");', ["function a", "function b"]],
  ['window.webContents.send("a");', ["function a"]],
  ['vscode.commands.registerCommand("a", f); commands.executeCommand<T>("b");', ["function a", "function b"]],
  ['Meteor.call("a", "b"); Meteor.applyAsync("c", ["d"]);', ["function a", "function c"]],
  ['fn.call("text"); Object.prototype.toString.call("a.b"); map.get("a"); socket.send("a");', []],
  ['spawn("a", { args: ["b:c"] }); program.option("-a"); app.register("a", b);', []],
  ['// registry.call("a")\n/* registry.call("a") */\n/**\n * registry.call("a")\n */', []],
  ['const a = \'registry.call("a")\', b = `registry.call("a")\nregistry.call(\n"a")`;', []],
  [`registry.call(\`a.\${b}\`); registry.call("a\\n"); registry.call("");`, []],
  ['registry.call("half', []],
];

describe.each(hostScopes)("in %s", (scope) => {
  test.each(cases)("%j", async (code, expected) => {
    const source = `${code}\nconst next = f("x", 1);`;
    const tokens = await tokenize(source, scope);
    expect(coloured(tokens)).toEqual(expected);
    expect(hostColours(tokens)).toEqual(hostColours(await tokenizeWithoutInjection(source, scope)));
  });
});
