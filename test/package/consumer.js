// Programs that use each subpath's declarations. Each `@ts-expect-error` fails if a type has decayed to `any`.

/** Compiled with neither Node's types nor the DOM's. */
export const engineProgram = `
import { type CallResult, convert, createRegistry, createTree, type Infer, type int, reflect, t, typeOf } from "callsight";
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
