// Programs that use each subpath's declarations. Each `@ts-expect-error` fails if a type has decayed to `any`.

/** Compiled with neither Node's types nor the DOM's. */
export const engineProgram = `
import { type CallResult, convert, createRegistry, createTree, type Infer, type int, reflect, t, typeOf } from "callsight";
import { callArgv } from "callsight/argv";
import { clone, fieldsOf } from "callsight/inspect";
import { listTools } from "callsight/json-schema";
import { parse, stringify } from "callsight/text";

// @ts-expect-error
export type Host = typeof process | undefined;
// @ts-expect-error
export type Page = typeof document;

const user = t.object({ name: t.string, age: t.uint8.optional(), tags: t.array(t.string).default([]) });
export const ada: Infer<typeof user> = { name: "Ada", tags: [] };
// @ts-expect-error
export const nameless: Infer<typeof user> = { tags: [] };
export const count: number = convert("1", typeOf<int>());

const repeat = reflect((text, times) => text.repeat(times), [t.string, t.int]);
export const repeated: string = repeat("a", "2");
// @ts-expect-error
reflect((text: string) => text, [t.int]);

export const registry = createRegistry().register("repeat", repeat);
export const result: CallResult<string> = registry.tryCall<string>("repeat", "a", 2);
export const tree = createTree().define("shop/User", { type: user });

// @ts-expect-error
export const printed: number = callArgv<number>(registry, []);
export const copy: string = clone(ada).name;
// @ts-expect-error
export const fields: string = fieldsOf(user);
export const parsed: string = parse(stringify(ada, user), user).name;
// @ts-expect-error
export const misparsed: number = parse("a", t.string);
// @ts-expect-error
export const tools: number[] = listTools(registry);
`;

export const registerProgram = `import "callsight/register";\n`;

export const pluginProgram = `
import callsight from "callsight/plugin";
import type { Plugin } from "esbuild";
import jest from "callsight/jest";

export const plugins: Plugin[] = [callsight.esbuild()];
callsight.vite();
jest.createTransformer({ transformer: "ts-jest" });
// @ts-expect-error
callsight.noSuchBundler();
`;

/** Exports whose types are inferred, so that `declaration` has to name each of them. */
export const inferredProgram = `
import * as callsight from "callsight";
import { CallsightError, converter, createRegistry, createTree, inject, reflect, t, tryConvert, type TypeLike, validators } from "callsight";
import * as inspect from "callsight/inspect";
import * as jsonSchema from "callsight/json-schema";
import * as text from "callsight/text";

export const port = t.uint16;
export const user = t.object({ name: t.string.validate(validators.minLength(1)), port: port.optional(), tags: t.array(t.string).default([]) });
export const others = [t.tuple([t.int, t.rest(t.date)]), t.union([user, t.literal(1)]), t.map(t.string, t.context), t.lazy(() => user)] as const;
export const page = <Item extends TypeLike>(item: Item) => t.object({ items: t.array(item), first: t.lazy(() => item) });
export const pair = <Items extends readonly TypeLike[]>(items: Items) => t.tuple(items);
export const narrowed = (type: callsight.Type) => (type.kind === "annotated" ? type : type.kind === "instance" ? type.class : undefined);
export const spread = { ...user };
export const kind = user.kind;
export const standard = user["~standard"];
export const validated = standard.validate({});
export const converted = tryConvert({}, user);
export const path = new CallsightError("unknown-name", "").path;
export const add = reflect((a, b) => a + b, [t.int, t.int]);
export const parameters = add.parameters;
export const options = { converters: [converter(t.int, () => 1)], resolvers: [inject(Date, () => new Date())] };
export const registry = createRegistry().register("add", add);
export const served = createRegistry().registerAll("a", { b() {} }, { methods: { b: { meta: {} } } }).list();
export const response = new CallsightError("unknown-name", "").toJSON();
export const tried = registry.tryCall("add", 1, 2);
export const tree = createTree().define("User", { type: user });
export const members = { builders: { ...t }, rules: { ...validators }, registry: { ...registry }, tree: { ...tree }, object: { ...tree.object("User") } };
export const results = [inspect.fieldsOf(user), inspect.diff(1, 2), inspect.methodsOf(registry), jsonSchema.listTools(registry)] as const;
export const everything = { ...callsight, ...inspect, ...jsonSchema, ...text };
`;

/** The file that exports a type need not be one that imports the package. */
export const indirectProgram = `
import { port, registry, user } from "./inferred.js";

export const settings = { port: port.default(80), user: user.nullable(), registry: registry.withContext({}) };
`;

/** What `callsight types` writes must reach the registry's own declarations. */
export const augmentingProgram = `
import { createRegistry } from "callsight";

declare module "callsight" {
  interface Results {
    app: { "text.length": number };
  }
}
export const length = createRegistry().call("text.length");
export const doubled: number = length * 2;
`;
