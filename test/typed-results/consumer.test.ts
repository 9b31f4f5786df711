import { expect, test, vi } from "vitest";
import { consumer, expectToCompile, generate } from "./support.js";

vi.setConfig({ testTimeout: 120_000 });

const models = `export interface User { id: number; name: string }
export class Account { #secret = 1; balance = 0 }
export enum Role { Admin = "admin", Guest = "guest" }
export interface Page<T> { items: T[] }
export namespace Shop { export interface Order { total: number } }
export default class Invoice { private paid = false }
`;

test("results have their functions' types, on TypeScript 5 and 7", () => {
  const project = consumer({
    "node_modules/money/package.json": '{ "name": "money", "types": "index.d.ts" }',
    "node_modules/money/index.d.ts": "export declare class Money { private cents: number }",
    "src/models.ts": models,
    "src/registry.ts": `import { createRegistry, reflect, t } from "callsight";
import { Money } from "money";
import Invoice, { Account, type Page, Role, type Shop, type User } from "./models.js";
interface Node { value: number; next?: Node; readonly children: readonly Node[] }
type Json = string | number | null | Json[] | { [key: string]: Json };
interface Box<T extends object> { value: T; map<U extends object>(fn: (value: T) => U): Box<U> }
type Pair<T> = { first: T; rest: Pair<T> | null };
type Endless<T> = { deeper: Endless<T[]> };
interface Response { own: true }
interface Registry { mine: 1 }
class Counter { private hidden = 0; #more = 1; count = 0; add(by = 1): this { return this; } *[Symbol.iterator]() { yield 1; } }
enum Level { Low, High }
declare function make<T>(): T;
function parse(text: string): number;
function parse(text: number): string;
function parse(text: unknown): unknown { return text; }
export const registry = createRegistry()
  .register("sum", reflect((a, b) => a + b, [t.int, t.int]))
  .register("find", async (id: number): Promise<User | undefined> => ({ id, name: "" }))
  .register("account", () => new Account())
  .register("invoice", () => new Invoice())
  .register("money", () => new Money())
  .register("role", () => make<Role | undefined>())
  .register("admin", () => make<Role.Admin>())
  .register("page", () => make<Page<User>>())
  .register("order", () => make<Shop.Order>())
  .register("node", () => make<Node>())
  .register("json", () => make<Json>())
  .register("box", () => make<Box<User>>())
  .register("pair", () => make<Pair<Date>>())
  .register("endless", () => make<Endless<1>>())
  .register("shadows", () => make<[Response, globalThis.Response, Registry]>())
  .register("counter", () => new Counter())
  .register("level", () => make<Level>())
  .register("first", <T extends { id: number }>(items: T[]) => items[0] as T)
  .register("odd", () => make<{ "a-b"?: boolean; new: -1n; id: \`id-\${number}\`; row: readonly [1, string?, ...Date[]]; map: Map<string, Partial<User>> }>())
  .register("parse", parse)
  .register("nothing", () => {})
  .register("loose", () => make<any>())
  .register('"; } *\\/ \\n \\u2028 \${x}', () => true)
  .register("__proto__", () => 1)
  .register("toString", () => 1);
`,
    "src/main.ts": `import type { CallResult } from "callsight";
import type { Money } from "money";
import Invoice, { Account, type Page, Role, type Shop, type User } from "./models.js";
import { registry } from "./registry.js";
is<number>()(registry.call("sum", 1, 2));
is<number>()(registry.callWith("sum", "a", "b"));
is<number>()(registry.withContext({}).callJson("sum", "[1, 2]"));
is<CallResult<number>>()(registry.tryCall("sum", 1, 2));
is<Promise<User | undefined>>()(registry.call("find", 1));
is<CallResult<User | undefined>>()(await registry.tryCall("find", 1));
// @ts-expect-error The result may be a promise.
registry.tryCall("find", 1).ok;
// @ts-expect-error A sum is no string.
const wrong: string = registry.call("sum", 1, 2);
is<Account>()(registry.call("account"));
is<Invoice>()(registry.call("invoice"));
is<Money>()(registry.call("money"));
is<Role | undefined>()(registry.call("role"));
is<Role.Admin>()(registry.call("admin"));
is<Page<User>>()(registry.call("page"));
is<Shop.Order>()(registry.call("order"));
is<number | undefined>()(registry.call("node").children[0]?.next?.value);
const json: ReturnType<typeof getJson> = [{ a: [null] }];
function getJson() { return registry.call("json"); }
is<string>()(registry.call("box").map((user) => ({ text: user.name })).value.text);
is<Date | undefined>()(registry.call("pair").rest?.rest?.first);
registry.call("endless").deeper.deeper;
is<[{ own: true }, Response, { mine: 1 }]>()(registry.call("shadows"));
is<number>()(registry.call("counter").add().add(2).count);
is<number[]>()([...registry.call("counter")]);
// @ts-expect-error It is private.
registry.call("counter").hidden;
is<0 | 1>()(registry.call("level"));
is<{ id: number }>()(registry.call("first", []));
is<{ "a-b"?: boolean; new: -1n; id: \`id-\${number}\`; row: readonly [1, string?, ...Date[]]; map: Map<string, Partial<User>> }>()(registry.call("odd"));
is<string | number>()(registry.call("parse", 1));
is<void>()(registry.call("nothing"));
is<unknown>()(registry.call("loose"));
is<boolean>()(registry.call('"; } *\\/ \\n \\u2028 \${x}'));
is<number>()(registry.call("__proto__"));
is<unknown>()(registry.call("toString"));
declare const partly: "sum" | "unregistered";
is<unknown>()(registry.call(partly));
declare const either: "sum" | "account";
is<number | Account>()(registry.call(either));
`,
  });
  const text = generate(project);
  expect(text).toMatch(/^[\n -~]*$/);
  expect(text.length).toBeLessThan(20_000);
  expectToCompile(project);
});

test("trees, resolvers, replaced names and names that registries share", () => {
  const project = consumer({
    "src/models.ts": models,
    "src/a/registry.ts": `import { createRegistry, createTree, receiver, reflect, resolve, t } from "callsight";
import { Account } from "../models.js";
export const a = createRegistry().register("shared", () => 1).register("swapped", () => 1).register("mine", () => 1);
a.register("swapped", () => "", { replace: true }).register("half", () => 1).register("elsewhere", () => 1);
const balance = reflect((account) => account.balance, [t.instance(Account)]);
export const slow = createRegistry({ resolvers: [resolve(Account, t.int, async () => new Account())] })
  .register("slow.balance", balance)
  .register("slow.double", reflect((n) => n * 2, [t.int.default(1)]))
  .register("slow.plain", () => 1);
export const quick = createRegistry({ resolvers: [resolve(Account, t.int, () => new Account())] })
  .register("quick.balance", balance);
export const tree = createTree({ resolvers: [receiver(Account, async () => new Account())] })
  .define("bank/Account", { class: Account, fetch: reflect(async () => new Account(), [t.int]) })
  .method("bank/Account:count", () => 1)
  .method("bank/Account:name", () => "", { instance: true });
`,
    "src/b/registry.ts": `import { createRegistry } from "callsight";
export const b = createRegistry().register("shared", async () => "").register("half", (): unknown => "");
export const wrapped = createRegistry().use(async (_, next) => next()).register("wrapped.one", () => 1);
export const serve = (app: { use(step: unknown): void; listen(): void }) => app.use(1);
export const open = createRegistry().register("patched", () => 1);
open.register(location.hash, () => "", { replace: true });
`,
    "src/main.ts": `import { a, quick, slow, tree } from "./a/registry.js";
import { b, open, wrapped } from "./b/registry.js";
import type { Account } from "./models.js";
is<number | Promise<string>>()(a.call("shared"));
is<number | Promise<string>>()(b.call("shared"));
is<number | string>()(a.call("swapped"));
is<number>()(a.call("mine"));
is<number | Promise<number>>()(wrapped.call("wrapped.one"));
is<number>()(a.callJson("mine", []));
const tried = a.tryCallJson("mine");
if (tried.ok) is<number>()(tried.value);
is<unknown>()(b.call("half"));
is<unknown>()(open.call("patched"));
is<unknown>()(open.call("elsewhere"));
is<number | Promise<number>>()(slow.call("slow.balance", 1));
is<number>()(slow.call("slow.double", 1));
is<number>()(slow.call("slow.plain"));
is<number>()(quick.call("quick.balance", 1));
is<Promise<Account>>()(tree.fetch("bank/Account", 1));
is<number>()(tree.call("bank/Account:count"));
is<string | Promise<string>>()(tree.call("bank/Account:name"));
is<string>()(await tree.callOn({}, "bank/Account:name"));
`,
  });
  generate(project, "src/a");
  expectToCompile(project);
});

test("a registry of another project, whose generated file is not in the program, is allowed for", () => {
  const project = consumer({
    "other/package.json": '{ "name": "other", "type": "module" }',
    "other/tsconfig.json": "{}",
    "other/index.ts": `import { createRegistry } from "callsight";
export const other = createRegistry().register("id", () => "");`,
    "src/main.ts": `import { createRegistry } from "callsight";
import { other } from "../other/index.js";
createRegistry().register("id", () => 1);
is<number | string>()(other.call("id"));`,
  });
  generate(project);
  expectToCompile(project);
});

const untypedStyle = `import { type CallResult, createRegistry, createTree, type Registry, type Tree } from "callsight";
const registry = createRegistry().register("sum", (a: number, b: number) => a + b).register("later", async () => 1);
const tree = createTree().method("a:b", () => 1);
declare const computed: string;
declare const anything: any;
is<1 | 2>()(registry.call<1 | 2>("sum", 1, 1));
is<any>()(registry.call<any>("sum", 1, 1));
is<"sum">()(registry.call<"sum">("sum", 1, 1));
is<CallResult<3>>()(await registry.tryCall<Promise<3>>("later"));
is<unknown>()(registry.call(computed));
is<unknown>()(registry.call(anything));
const inferred: string = registry.call(\`math.\${computed}\`);
const { call, tryCall } = registry;
const three: number = call("sum", 1, 2);
tryCall("sum", 1, 2).ok;
function forward<T, Name extends string>(name: Name): T { return registry.call(name); }
const asFunction: (name: string, ...args: unknown[]) => unknown = registry.call;
const parameters: Parameters<Registry["call"]> = ["any name", 1];
const logged: Registry = {
  ...registry,
  call: (name, ...args) => registry.call(name.trim(), ...args),
  tryCall: (name, ...args) => registry.tryCall(name, ...args),
  callJson<T>(name: string, text: string): T { return registry.callJson<T>(name, text); },
  callWith: () => 1 as never,
};
const mock: Pick<Registry, "call" | "tryCall"> = { call: <T>() => 1 as T, tryCall: (name) => ({ ok: true, value: name }) as any };
class Fake implements Pick<Registry, "call"> { call<T = unknown>(name: string, ...args: unknown[]): T { return args[0] as T; } }
const loggedTree: Tree = { ...tree, call: (path, ...args) => tree.call(path, ...args), fetch: (object, id) => tree.fetch(object, id) };
`;

test("code that declares its own result types compiles without a generated file", () => {
  expectToCompile(consumer({ "src/main.ts": `${untypedStyle}const text: string = registry.call("sum", 1, 2);` }));
});

test("code that declares its own result types compiles with a generated file", () => {
  const project = consumer({ "src/main.ts": untypedStyle });
  expect(generate(project)).toContain('"sum": number;');
  expectToCompile(project);
});
