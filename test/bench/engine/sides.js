import { mapFields } from "./cases.js";

/** What one writes without Callsight: a `Map` of functions that each check their arguments. */
function behindMap(wrap) {
  const entries = new Map();
  return {
    register: (name, fn, parameters) => entries.set(name, wrap(fn, parameters)),
    call(name, ...args) {
      const entry = entries.get(name);
      if (!entry) throw new Error(`unknown name ${name}`);
      return entry(...args);
    },
  };
}

/** For a library whose parser gives the value or throws. No list of arguments is built. */
function parsing(parserOf) {
  return behindMap((fn, parameters) => {
    const [first, second, third] = parameters.map(parserOf);
    if (!second) return (a) => fn(first(a));
    return third ? (a, b, c) => fn(first(a), second(b), third(c)) : (a, b) => fn(first(a), second(b));
  });
}

/** For a library that converts an object's fields in place. Loose arguments have to be put into one. */
function checking(checkerOf) {
  return behindMap((fn, parameters) => {
    const isObject = typeof parameters[0] === "object";
    const check = checkerOf(
      isObject ? parameters[0] : Object.fromEntries(parameters.map((each, index) => ["abc"[index], each])),
    );
    if (isObject) return (value) => (check(value) === true ? fn(value) : refuse(value));
    if (parameters.length === 2) {
      return (a, b) => {
        const args = { a, b };
        return check(args) === true ? fn(args.a, args.b) : refuse(args);
      };
    }
    return (a, b, c) => {
      const args = { a, b, c };
      return check(args) === true ? fn(args.a, args.b, args.c) : refuse(args);
    };
  });
}

function refuse(value) {
  throw new Error(`cannot convert ${JSON.stringify(value)}`);
}

/** Makes a library's schema from a description. */
function translator(scalars, object) {
  const translate = (description) => scalars[description] ?? object(mapFields(description, translate));
  return translate;
}

export const peers = {
  async "fastest-validator"() {
    const validator = new (await import("fastest-validator")).default();
    const scalars = {
      int: { type: "number", integer: true, convert: true },
      number: { type: "number", convert: true },
      string: { type: "string", convert: true },
      boolean: { type: "boolean", convert: true },
    };
    const schemaOf = translator(scalars, (props) => ({ type: "object", props }));
    return checking((fields) => validator.compile(schemaOf(fields).props));
  },
  async ajv() {
    const ajv = new (await import("ajv")).Ajv({ coerceTypes: true });
    const schemaOf = translator(
      mapFields({ int: "integer", number: "number", string: "string", boolean: "boolean" }, (type) => ({ type })),
      (properties) => ({ type: "object", properties, required: Object.keys(properties) }),
    );
    return checking((fields) => ajv.compile(schemaOf(fields)));
  },
  async zod() {
    const z = await import("zod");
    // `z.compile` cannot compile `z.coerce`, and these are faster than that is without it.
    const scalars = {
      int: z.preprocess((value) => Number(value), z.int()),
      number: z.preprocess((value) => Number(value), z.number()),
      string: z.string(),
      boolean: z.stringbool(),
    };
    const schemaOf = translator(scalars, z.object);
    return parsing((description) => z.compile(schemaOf(description), { strict: true }).parse);
  },
  async valibot() {
    const v = await import("valibot");
    const scalars = {
      int: v.pipe(v.unknown(), v.toNumber(), v.integer()),
      number: v.pipe(v.unknown(), v.toNumber()),
      string: v.string(),
      boolean: v.pipe(v.unknown(), v.parseBoolean()),
    };
    const schemaOf = translator(scalars, v.object);
    return parsing((description) => v.parser(schemaOf(description)));
  },
};

export async function callsight(engine) {
  const { createRegistry, reflect, t } = await import(engine);
  const registry = createRegistry();
  const typeOf = translator(t, t.object);
  return {
    register: (name, fn, parameters) => registry.register(name, reflect(fn, parameters.map(typeOf))),
    call: registry.call,
  };
}

/** The two measured entries are written out. The others, which nobody would write 200 times here, get a loop. */
export function byHand() {
  const checked = (number, holds, value) => (holds ? number : refuse(value));
  const int = (value, number = Number(value)) => checked(number, Number.isInteger(number), value);
  const number = (value, number = Number(value)) => checked(number, !Number.isNaN(number), value);
  const string = (value) => (typeof value === "string" ? value : refuse(value));
  const boolean = (value) => value === "true" || value === true || checked(false, `${value}` === "false", value);
  const user = ({ id, name, active, score, address }) => ({
    id: int(id),
    name: string(name),
    active: boolean(active),
    score: number(score),
    address: { city: string(address.city), zip: int(address.zip) },
  });
  const looping = translator(
    { int, number, string, boolean },
    (fields) => (value) => Object.fromEntries(Object.entries(fields).map(([key, parse]) => [key, parse(value[key])])),
  );
  return parsing((description) => (description.address ? user : looping(description)));
}
