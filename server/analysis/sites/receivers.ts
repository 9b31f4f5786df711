import { alternatives, type Opaque, trailOf, type Value } from "../flow/values/value.js";
import type { Receiver, RegistryOrigin } from "../index/records.js";
import { fileOf } from "../syntax/nodes.js";
import { calleesOf, type Dialect, isPackageOf } from "./dialect.js";
import { instanceOf } from "./instances.js";

function isExportOf(dialect: Dialect, value: Opaque | undefined, name: string | undefined): boolean {
  if (value?.root.kind !== "package" || !isPackageOf(dialect, value.root.specifier)) return false;
  return value.name === name && value.parent !== undefined && value.parent.parent === undefined;
}

const chainStarts = new WeakMap<Opaque, Opaque>();

/** The value before any registrations that were chained to it; each returns its registry. */
function beforeChain(dialect: Dialect, value: Opaque): Opaque {
  const chains = (method: string | undefined): boolean =>
    dialect.registry?.chainable?.includes(method ?? "") === true ||
    dialect.sites.some((rule) => rule.role === "registration" && calleesOf(rule).includes(method ?? ""));
  let start = value;
  while (start.call && start.parent?.parent && chains(start.parent.name)) {
    start = chainStarts.get(start) ?? start.parent.parent;
  }
  if (start !== value) chainStarts.set(value, start);
  return start;
}

/** The registry that a value is, if the dialect's factory made it. */
export function originOf(dialect: Dialect, value: Opaque): RegistryOrigin | undefined {
  const { call, parent } = beforeChain(dialect, value);
  if (!call || !isExportOf(dialect, parent, dialect.registry?.factory)) return undefined;
  return { id: `${fileOf(call.node)}:${call.node.pos}`, creation: call, instance: instanceOf(call) };
}

/** Whether an annotation says that a value is one of the dialect's registries. */
function isDeclaredRegistry(dialect: Dialect, value: Opaque): boolean {
  const start = beforeChain(dialect, value);
  const declared = !start.parent && start.root.kind === "variable" ? start.root.declared : start;
  return alternatives(declared ?? start).some(
    (each) => each.kind === "opaque" && (isExportOf(dialect, each, dialect.registry?.type) || originOf(dialect, each)),
  );
}

/** Whether the source alone shows that a value is one of the dialect's registries. */
export function isRegistry(dialect: Dialect, value: Opaque): boolean {
  return originOf(dialect, value) !== undefined || isDeclaredRegistry(dialect, value);
}

/** The registries that a value may be, given that it is used as one. */
export function receiverOf(dialect: Dialect, value: Value): Receiver {
  const origins: RegistryOrigin[] = [];
  let untraced = false;
  let passed = false;
  for (const each of alternatives(value)) {
    if (each.kind !== "opaque") continue;
    const origin = originOf(dialect, each);
    const start = beforeChain(dialect, each);
    const { root } = start;
    if (origin) origins.push(origin);
    else if (root.kind === "variable") passed = true;
    else if (root.kind === "package" && !isPackageOf(dialect, root.specifier) && !trailOf(start).start.parent) {
      origins.push({ id: `${root.specifier}#${trailOf(start).names.join(".")}`, foreign: true });
    } else untraced = true;
  }
  return { origins, untraced, passed, varies: value.kind === "union" };
}
