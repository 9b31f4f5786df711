import { createScanner, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { nearest } from "../../shared/analysis.js";

/** A mistake in a settings file, in UTF-16 offsets. */
export interface TextProblem {
  readonly start: number;
  readonly end: number;
  readonly message: string;
  /** Set where checking is hardly the worse for it. */
  readonly harmless?: boolean;
}

/** The keywords of JSON Schema that Callsight's own schema uses. */
export interface Schema {
  readonly $ref?: string;
  readonly type?: string | readonly string[];
  readonly enum?: readonly unknown[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly required?: readonly string[];
  /** For a key, the keys that it needs beside it. */
  readonly dependencies?: Readonly<Record<string, readonly string[]>>;
  readonly items?: Schema;
  readonly minLength?: number;
  readonly minimum?: number;
  readonly pattern?: string;
  readonly patternErrorMessage?: string;
  readonly definitions?: Readonly<Record<string, Schema>>;
}

/** Reads JSON with comments and trailing commas. */
export function parseDocument(text: string): { tree: Node | undefined; problems: TextProblem[] } {
  const errors: ParseError[] = [];
  const shallow = withinDepthLimit(text);
  const tree = parseTree(shallow.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const mistakes = errors.map(({ error, offset, length }) => ({
    start: offset,
    end: offset + length,
    message: printParseErrorCode(error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase(),
  }));
  // Later errors mostly follow from the first.
  return { tree, problems: shallow.problem ? [shallow.problem] : mistakes.slice(0, 1) };
}

const mostLevels = 100;

/**
 * Blanks out each value that is nested too deeply, and keeps the rest at its offsets. The parser recurses, and so does
 * whatever reads its result.
 */
export function withinDepthLimit(text: string): { text: string; problem?: TextProblem } {
  const scanner = createScanner(text, true);
  const closers: string[] = [];
  const deep: { start: number; end: number }[] = [];
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const at = scanner.getTokenOffset();
    const sign = text[at];
    if (sign === "[" || sign === "{") {
      if (closers.length === mostLevels) deep.push({ start: at, end: text.length });
      closers.push(sign === "[" ? "]" : "}");
    } else if (sign === closers.at(-1)) {
      closers.pop();
      const last = deep.at(-1);
      if (last && closers.length === mostLevels) last.end = at + 1;
    }
  }
  if (!deep[0]) return { text };
  const pieces = deep.map(
    ({ start, end }, index) => `0${" ".repeat(end - start - 1)}${text.slice(end, deep[index + 1]?.start)}`,
  );
  const { start } = deep[0];
  const message = `this is nested more than ${mostLevels} levels deep, and is not read`;
  return { text: text.slice(0, start) + pieces.join(""), problem: { start, end: start + 1, message } };
}

/**
 * The value of a document, without the parts that the schema refuses. A validator would only say what is wrong; here
 * the rest of a file stays in force while one line is being typed.
 */
export function readValid(tree: Node, root: Schema, problems: TextProblem[]): unknown {
  const refuse = ({ offset, length }: Node, message: string): undefined =>
    void problems.push({ start: offset, end: offset + length, message });

  function read(node: Node, given: Schema): unknown {
    const schema = root.definitions?.[given.$ref?.split("/").at(-1) ?? ""] ?? given;
    if (schema.enum && !schema.enum.includes(node.value)) {
      return refuse(node, `expected one of ${schema.enum.map((value) => JSON.stringify(value)).join(", ")}`);
    }
    const types = [schema.type ?? node.type].flat();
    if (!types.includes(node.type) && !(types.includes("integer") && Number.isInteger(node.value))) {
      return refuse(
        node,
        `expected ${types.map((type) => `${/^[aeiou]/.test(type) ? "an" : "a"} ${type}`).join(" or ")}`,
      );
    }
    if (node.type === "object") return readObject(node, schema);
    if (node.type === "array") {
      return node.children?.map((item) => read(item, schema.items ?? {})).filter((item) => item !== undefined);
    }
    if (node.type === "number" && node.value < (schema.minimum ?? node.value)) {
      return refuse(node, `expected at least ${schema.minimum}`);
    }
    if (node.type !== "string") return node.value;
    if (node.value.length < (schema.minLength ?? 0)) return refuse(node, "expected some text");
    const fits = schema.pattern === undefined || new RegExp(schema.pattern).test(node.value);
    return fits ? node.value : refuse(node, schema.patternErrorMessage ?? `expected text like ${schema.pattern}`);
  }

  function readObject(
    node: Node,
    { properties = {}, additionalProperties, required = [], dependencies = {} }: Schema,
  ): unknown {
    const known = new Map(Object.entries(properties));
    const entries = new Map<string, unknown>();
    for (const { children: [key, value] = [] } of node.children ?? []) {
      if (!key || !value) continue;
      const schema = known.get(key.value) ?? additionalProperties ?? {};
      if (schema === false) {
        const suggestion = nearest(key.value, known.keys());
        refuse(key, `unknown key ${JSON.stringify(key.value)}${suggestion ? `; did you mean "${suggestion}"?` : ""}`);
      } else entries.set(key.value, read(value, schema === true ? {} : schema));
    }
    const needed = [
      ...required,
      ...Object.entries(dependencies).flatMap(([key, others]) => (entries.has(key) ? others : [])),
    ];
    const missing = needed.find((key) => !entries.has(key));
    if (missing !== undefined) return refuse({ ...node, length: 1 }, `"${missing}" is missing`);
    if (required.some((key) => entries.get(key) === undefined)) return undefined;
    return Object.fromEntries([...entries].filter(([, value]) => value !== undefined));
  }

  return read(tree, root);
}
