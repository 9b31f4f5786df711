import { opaqueType, type Type, t } from "../../../../shared/analysis.js";
import type { Crates } from "./crates.js";
import { type Direction, lowerDerived } from "./lower-derived.js";
import { ancestorsOf, fieldOf, type Item, isComment, nameOf, segmentsOf } from "./rust-syntax.js";
import { lookUpType } from "./type-lookup.js";

/** The engine's `uint64` is a bigint, which JSON lacks. */
const unsigned: Type = t.int.validate(rule("zero or more", (value: number) => value >= 0));
const character: Type = t.string.validate(rule("one character", (value: string) => [...value].length === 1));

const hasNumericKeys = rule("keyed by whole numbers", (value: object) =>
  Object.keys(value).every((key) => /^[+-]?\d+$/.test(key)),
);

/** The JavaScript class `Channel` travels as this text. */
export const channel: Type = t.string
  .validate(rule("a Channel", (value: string) => value.startsWith("__CHANNEL__:")))
  .named("Channel");

/** A validator with a rule's name is one that verdicts may run. */
function rule<Value>(demand: string, test: (value: Value) => boolean): (value: Value) => true | string {
  return Object.assign((value: Value) => test(value) || demand, { rule: demand });
}

const scalars: ReadonlyMap<string, Type> = new Map<string, Type>([
  ...["String", "str", "PathBuf", "Path"].map((name) => [name, t.string] as const),
  ...["i64", "i128", "isize"].map((name) => [name, t.int] as const),
  ...["u64", "u128", "usize"].map((name) => [name, unsigned] as const),
  ...Object.entries({ u8: t.uint8, u16: t.uint16, u32: t.uint32, i8: t.int8, i16: t.int16, i32: t.int32 }),
  ...Object.entries({ f32: t.number, f64: t.number, bool: t.boolean, char: character }),
]);

/** Well-known types of other crates, by crate and name. A `Value` may be anything, but must be passed. */
const imported: ReadonlyMap<string, Type> = new Map<string, Type>([
  ["tauri Channel", channel],
  ["serde_json Value", t.unknown],
  ...["uuid Uuid", "url Url", "tauri Url", "chrono DateTime", "chrono NaiveDate", "chrono NaiveDateTime"].map(
    (name) => [name, t.string] as const,
  ),
]);

const injectedNames = /^(?:AppHandle|Window|Webview|WebviewWindow|State|CommandScope|GlobalScope)$/;
const preludeNames = /^(?:String|Option|Vec|Box)$/;
const standardRoots = /^(?:std|core|alloc)$/;

/** Stands for a parameter that Tauri fills in. */
export const injected: Type = opaqueType("injected");
/** Stands for the request itself, from which a command may read any key. */
export const wholeRequest: Type = opaqueType("Request");

/** Deeper types are left unread, which also ends one that holds itself. */
const maximumDepth = 12;

/** Lowers the Rust types of one command to the engine's. What serde's rules leave unclear is opaque. */
export class TypeLowering {
  readonly #declared = new Map<Item["node"], Type>();
  #depth = 0;

  constructor(
    private readonly crates: Crates,
    private readonly direction: Direction,
  ) {}

  lower(file: string, node: Item["node"] | undefined): Type {
    const unread = opaqueType(node?.text.replace(/\s+/g, " ") ?? "unknown");
    if (!node || node.hasError || this.#depth >= maximumDepth) return unread;
    this.#depth++;
    const type = this.#read({ file, node });
    this.#depth--;
    return type ?? unread;
  }

  #read({ file, node }: Item): Type | undefined {
    switch (node.type) {
      case "reference_type": {
        const target = fieldOf(node, "type");
        // Bytes can only be borrowed from a string.
        const isBorrowed = this.direction === "deserialize" && /^\[\s*u8\s*\]$/.test(target?.text ?? "");
        return isBorrowed ? t.string : this.lower(file, target);
      }
      case "array_type": {
        const list = t.array(this.lower(file, fieldOf(node, "element")));
        const length = Number(fieldOf(node, "length")?.text);
        if (!Number.isInteger(length)) return list;
        return list.validate(rule(`exactly ${length} long`, (value: unknown[]) => value.length === length));
      }
      case "tuple_type": {
        const elements = node.children.filter((each) => !isComment(each)).map((each) => this.lower(file, each));
        // The engine lets only the last elements of a tuple be optional.
        return t.tuple(elements.map((each) => (["optional", "opaque"].includes(each.kind) ? t.unknown : each)));
      }
      case "primitive_type":
        return scalars.get(node.text);
      case "generic_type":
      case "type_identifier":
      case "scoped_type_identifier":
        return this.#readNamed({ file, node });
      default:
        return undefined;
    }
  }

  #readNamed({ file, node }: Item): Type | undefined {
    const path = segmentsOf((fieldOf(node, "type") ?? node).text);
    const generics = ancestorsOf(node).flatMap((each) => fieldOf(each, "type_parameters")?.children ?? []);
    if (generics.some((each) => nameOf(each) === path[0])) return undefined;
    const meaning = lookUpType(this.crates, { file, node }, path);
    if (!meaning) return undefined;
    if ("item" in meaning) return this.#readDeclared(meaning.item);

    const [root = "", name = ""] = [meaning.outside[0], meaning.outside.at(-1)];
    const isBare = meaning.outside.length === 1;
    if ((isBare || root === "tauri") && injectedNames.test(name)) return injected;
    if ((isBare || root === "tauri") && name === "Request") return wholeRequest;
    if (!isBare && !standardRoots.test(root)) return imported.get(`${root} ${name}`);
    // Any other bare name comes through a glob from outside the workspace, and may be any crate's.
    if (isBare && !preludeNames.test(name) && !this.#hasOnlyStandardGlobs(file)) return undefined;
    const given = fieldOf(node, "type_arguments")?.children.filter(
      (each) => each.type !== "lifetime" && !isComment(each),
    );
    const argument = (index: number): Type => this.lower(file, given?.[index]);
    if (name === "Option")
      return this.direction === "serialize" ? argument(0).nullable() : argument(0).nullable().optional();
    if (/^(?:Vec|VecDeque|HashSet|BTreeSet)$/.test(name)) return t.array(argument(0));
    if (/^(?:HashMap|BTreeMap)$/.test(name)) {
      const record = t.record(argument(1));
      return /^[iu](?:\d+|size)$/.test(given?.[0]?.text ?? "") ? record.validate(hasNumericKeys) : record;
    }
    return /^(?:Box|Arc|Rc|Cow)$/.test(name) ? argument(0) : scalars.get(name);
  }

  #hasOnlyStandardGlobs(file: string): boolean {
    const globs = this.crates.outline(file).imports.filter(({ name }) => name === "*");
    return globs.every(({ path }) => standardRoots.test(path[0] ?? ""));
  }

  #readDeclared({ file, node }: Item): Type | undefined {
    if (node.type === "type_item") return this.lower(file, fieldOf(node, "type"));
    if (!this.#declared.has(node)) {
      this.#declared.set(node, opaqueType(nameOf(node)));
      const type = lowerDerived(node, { direction: this.direction, lower: (inner) => this.lower(file, inner) });
      if (type) this.#declared.set(node, type);
    }
    return this.#declared.get(node);
  }
}
