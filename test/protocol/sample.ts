export const registryText = `import { createRegistry, reflect, t } from "callsight";
export const registry = createRegistry();
registry.register("math.add", reflect((a, b) => a + b, [t.int, t.int]));
`;

/** A file whose second line is `line`. */
export const caller = (line: string): string => `import { registry } from "./registry.js";\n${line}\n`;

export const goodCall: string = caller('registry.call("math.add", 1, "2");');
export const badCall: string = caller('registry.call("math.add", 1, "two");');
