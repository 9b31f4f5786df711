import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "../../scripts/toolchain/paths.js";

const tsconfig = JSON.stringify({
  compilerOptions: { strict: true, target: "es2022", module: "nodenext", types: [], skipLibCheck: true, noEmit: true },
  include: ["src"],
});

/** The same program twice: with Callsight, and with a map of types that each file adds its names to. */
const sides = {
  callsight: {
    registry: `import { createRegistry } from "callsight";
export const registry = createRegistry();
`,
    header: 'import { reflect, t } from "callsight";\n',
    register: (n) => `registry.register("m${n}.add", reflect(add, [t.int, t.int]));
registry.register("m${n}.label", label);`,
  },
  typedMap: {
    registry: `export interface Fns {}
const fns = new Map<string, (...args: never) => unknown>();
export const registry = {
  register<K extends keyof Fns>(name: K, fn: Fns[K]): void {
    fns.set(name, fn);
  },
  call<K extends keyof Fns>(name: K, ...args: Parameters<Fns[K]>): ReturnType<Fns[K]> {
    return Reflect.apply(fns.get(name)!, undefined, args);
  },
};
`,
    header: "",
    register: (n) => `declare module "../registry.js" {
  interface Fns {
    "m${n}.add": typeof add;
    "m${n}.label": typeof label;
  }
}
registry.register("m${n}.add", add);
registry.register("m${n}.label", label);`,
  },
};

export const fileName = (n) => `src/part${Math.floor(n / 100)}/m${n}.ts`;

/** Every hundredth file holds one mistake, in an argument whose type has to be inferred. */
export const isFaulty = (n) => n % 100 === 0;

function source(side, n, files) {
  const calls = Array.from({ length: 10 }, (_, at) => {
    const other = (n * 7 + at * 131 + 1) % files;
    const map = `new Map(items.filter((item) => item.count > ${at}).map((item) => [item.id, item.count] as const))`;
    const argument = at >= 5 ? `${at}` : isFaulty(n) && at === 0 ? map : `${map}.size`;
    return at % 2 === 0
      ? `  registry.call("m${other}.add", ${argument}, ${at});`
      : `  registry.call("m${other}.label", "item", ${argument});`;
  });
  return `${sides[side].header}import { registry } from "../registry.js";

function add(a: number, b: number): number {
  return a + b + ${n};
}

function label(name: string, count: number): string {
  return \`\${name} \${count}\`;
}

${sides[side].register(n)}

export function use${n}(items: { id: string; count: number }[]): void {
${calls.join("\n")}
}
`;
}

/** Writes one side's project, of files with 2 registrations and 10 calls each. */
export function writeProject(folder, side, files) {
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  write("package.json", '{ "type": "module" }');
  write("tsconfig.json", tsconfig);
  write("src/registry.ts", sides[side].registry);
  for (let n = 0; n < files; n++) write(fileName(n), source(side, n, files));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules", "callsight"), "junction");
  return folder;
}
