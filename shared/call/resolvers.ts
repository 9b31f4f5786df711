import { valueType } from "../convert/binder.js";
import { compile } from "../convert/compile.js";
import { FAILED, prependFaultPath, refuse } from "../convert/fault.js";
import { t } from "../convert/t.js";
import { invalidDefinition, requireFunction } from "../errors/error.js";
import { annotationsOf, isTarget } from "../types/annotations.js";
import type { Context } from "../types/context.js";
import type { Infer } from "../types/infer.js";
import {
  type Class,
  define,
  hasKind,
  layersOf,
  optionalOf,
  requireClassOrType,
  requireType,
  type Type,
  type TypeLike,
} from "../types/type.js";
import type { CallSettings } from "./options.js";
import { type AnyFunction, type BoundCall, type Declaration, isInjected, type Plan } from "./plan.js";
import { after } from "./promises.js";

/** What a resolver supplies: the parameters of a class, or those of a type or of any type with its name. */
export type Target<Value = unknown> = Class<Value> | Type<Value>;

/** Supplies a parameter or a receiver. Made by `resolve`, `inject` or `receiver`, for the option `resolvers`. */
export interface Resolver {
  readonly kind: "resolve" | "inject" | "receiver";
  readonly target: Target;
  /** The type of the argument that it consumes. */
  readonly input?: Type;
  readonly "~run": AnyFunction;
  readonly "~plan": (declaration: Declaration, settings: CallSettings) => Plan;
}

type Supplied<Value> = NoInfer<Value> | PromiseLike<NoInfer<Value>>;

/**
 * Makes parameters of `target` from an argument of type `input`. Where `fn` finds nothing, the call fails with
 * `argument-type`, unless the parameter is optional or nullable. Where it gives a promise, so does the call.
 *
 * @example
 * createRegistry({ resolvers: [resolve(User, t.int, (id) => users.get(id))] });
 */
export function resolve<Value, Input extends TypeLike>(
  target: Target<Value>,
  input: Input,
  fn: (input: Infer<Input>, context: Context) => Supplied<Value | null | undefined>,
): Resolver {
  return Object.freeze({ ...createResolver("resolve", target, fn), input: requireType(input) });
}

/** Supplies parameters of `target` on each call, so that callers leave them out. */
export function inject<Value>(target: Target<Value>, fn: (context: Context) => Supplied<Value>): Resolver {
  return createResolver("inject", target, fn);
}

/** Supplies `this` to the methods of a class, where they are not called on an instance of it. */
export function receiver<Value>(of: Class<Value>, fn: (context: Context) => Supplied<Value>): Resolver {
  if (typeof of !== "function") throw invalidDefinition("a class", of);
  return createResolver("receiver", of, fn);
}

function createResolver(kind: Resolver["kind"], target: Target, fn: AnyFunction): Resolver {
  requireClassOrType(target);
  requireFunction(fn);
  return Object.freeze({ kind, target, "~run": fn, "~plan": plan });
}

function matches(target: Target, type: Type): boolean {
  return layersOf(type).some((layer) => isTarget(target, layer));
}

/** The modifiers of a type, around another one. */
function rewrap(type: Type, core: Type): Type {
  return layersOf(type).reduceRight((inner, layer) => ("inner" in layer ? define({ ...layer, inner }) : inner), core);
}

/** What a caller passes in place of a parameter: the input, as optional, nullable, aliased and documented as the parameter is. */
function passedType(type: Type, input: Type): Type {
  if (type.kind === "rest") return t.rest(passedType(type.element, input));
  const nullable = hasKind(type, "nullable") ? input.nullable() : input;
  const optional = hasKind(type, "optional", "default") ? optionalOf(nullable) : nullable;
  const { doc, aliases } = annotationsOf(type);
  const aliased = aliases.length ? optional.alias(...aliases) : optional;
  return doc === undefined ? aliased : aliased.doc(doc);
}

function run(resolver: Resolver, ...args: unknown[]): unknown {
  return Reflect.apply(resolver["~run"], undefined, args);
}

/** Gives the value of a declared parameter from what was bound to it, at `position` among the passed arguments. */
type Supplier = (bound: unknown, position: number, call: BoundCall) => unknown;

function resolvingSupplier(type: Type, resolver: Resolver, { conversion }: CallSettings): Supplier {
  const input = resolver.input as Type;
  const optional = hasKind(type, "optional", "default");
  const nullable = hasKind(type, "nullable");
  // A resolved value is not converted, but the parameter's default and validators still apply.
  const modified = rewrap(type, t.unknown);
  return (bound, position, call) => {
    const absent = bound === undefined ? optional : bound === null && nullable;
    return after(absent ? bound : run(resolver, bound, call.context), (found) => {
      const given = found ?? (nullable && (found === null || !optional) ? null : undefined);
      const value =
        given === undefined && !optional
          ? refuse(input, bound, (got) => `nothing was found for ${got}`)
          : compile(modified, conversion)(given);
      if (value !== FAILED) return value;
      prependFaultPath(position);
      throw call.error();
    });
  };
}

/** Whether `fn` is a method that a class has or inherits. Getters are left alone. */
function isMethodOf(of: Class, fn: AnyFunction): boolean {
  for (let prototype = of.prototype; prototype; prototype = Object.getPrototypeOf(prototype)) {
    if (Object.getOwnPropertyDescriptor(prototype, fn.name)?.value === fn) return true;
  }
  return false;
}

/** The resolver of the receiver of a method that is declared for `type`, or that is `fn` of some class. */
function receiverResolver({ fn, this: type }: Declaration, { resolvers }: CallSettings): Resolver | undefined {
  return resolvers?.find(
    ({ kind, target }) => kind === "receiver" && (type ? matches(target, type) : fn && isMethodOf(target as Class, fn)),
  );
}

function plan(declaration: Declaration, settings: CallSettings): Plan {
  const suppliers: (Supplier | undefined)[] = [];
  const types = declaration.types.map((type, index) => {
    const resolver = settings.resolvers?.find(
      ({ kind, target }) =>
        (kind === "resolve" || (kind === "inject" && type.kind !== "rest")) && matches(target, valueType(type)),
    );
    if (!resolver) return type;
    if (resolver.input) {
      suppliers[index] = resolvingSupplier(valueType(type), resolver, settings);
      return passedType(type, resolver.input);
    }
    suppliers[index] = (_bound, _position, { context }) => run(resolver, context);
    return t.context;
  });
  const ofReceiver = receiverResolver(declaration, settings);
  if (!ofReceiver && !suppliers.some(Boolean)) return declaration;

  const fixed = types.at(-1)?.kind === "rest" ? types.length - 1 : types.length;
  const injected = types.flatMap((type, index) => (isInjected(type) ? index : []));

  /** One at a time and in order, so that no resolver runs after another has failed, and no rejection is lost. */
  function resolveFrom(start: number, call: BoundCall, self: unknown): unknown {
    const { args } = call;
    const store = (index: number, value: unknown): void => {
      if (index < args.length || value !== undefined) args[index] = value;
    };
    for (let index = start; index < args.length || index < fixed; index++) {
      const supply = suppliers[Math.min(index, types.length - 1)];
      if (!supply) continue;
      const value = supply(args[index], index - injected.filter((each) => each < index).length, call);
      const settled = after(value, (ready) => store(index, ready));
      if (settled) return after(settled, () => resolveFrom(index + 1, call, self));
    }
    return call.apply(call.fn, self, Array.from(args));
  }

  const finish = (call: BoundCall): unknown =>
    !ofReceiver || call.receiver instanceof (ofReceiver.target as Class)
      ? resolveFrom(0, call, call.receiver)
      : after(run(ofReceiver, call.context), (self) => resolveFrom(0, call, self));
  return { types, finish };
}
