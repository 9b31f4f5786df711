// An event stays in its namespace. All namespaces share one table of names, and this tells their sites apart.

import * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate } from "../../flow/values/expressions.js";
import { member } from "../../flow/values/members.js";
import { type Opaque, topScope, type Value } from "../../flow/values/value.js";
import type { Entry, Site } from "../../index/records.js";
import { decorationsOf } from "../../sites/decorations.js";
import { injectionAt } from "../../sites/injections.js";
import { receiverKindsOf } from "../../sites/receiver-kinds.js";
import { oncePerSnapshot, type Snapshot } from "../../snapshot/snapshot.js";
import { Query } from "../../store/query.js";
import { makerIn, socketAt } from "./peers.js";

const unknownNamespace = "?";
/** Stands for the start of an address that is not known, as in `${base}/admin`. */
const anyStart = "…";

/** Whether any code seems to make a namespace. If none does, every socket is in the main one. */
const opensNamespaces = oncePerSnapshot(
  ({ files }) =>
    new Query(
      files.store,
      () =>
        files.holding("of").some((file) => /(?<!Array)\.of\(/.test(files.code(file))) ||
        files.holding("WebSocketGateway").some((file) => /\bnamespace\b/.test(files.code(file))),
    ),
);

/** Whether an event surely stays in the namespace of a listener. */
export function sharesNamespace(snapshot: Snapshot, use: Site, registration: Site): boolean {
  const [sent, heard] = [namespacesOf(snapshot, use).known, namespacesOf(snapshot, registration).known];
  const isKnown = (namespaces: string[]): boolean => namespaces.length > 0 && !namespaces.includes(unknownNamespace);
  if (isKnown(sent) && isKnown(heard)) return sent.every((each) => heard.some((other) => mayBeSame(each, other)));
  return (
    [...sent, ...heard].every((each) => each === "/" || each === unknownNamespace) && !opensNamespaces(snapshot).get()
  );
}

/** The listeners that an event may reach: all but those that are surely in another namespace. */
export function inSameNamespace(snapshot: Snapshot, site: Site, entries: readonly Entry[]): readonly Entry[] {
  const sent = opensNamespaces(snapshot).get() ? allNamespacesOf(snapshot, site) : undefined;
  if (!sent) return entries;
  return entries.filter(
    (entry) =>
      allNamespacesOf(snapshot, entry.site)?.some((heard) => sent.some((each) => mayBeSame(each, heard))) ?? true,
  );
}

/** Nothing where a site may also be in a namespace that is not known. */
export function allNamespacesOf(snapshot: Snapshot, site: Site): string[] | undefined {
  const { known, isComplete } = namespacesOf(snapshot, site);
  return isComplete && known.length > 0 && !known.includes(unknownNamespace) ? [...new Set(known)] : undefined;
}

function mayBeSame(a: string, b: string): boolean {
  const ends = (whole: string, part: string): boolean => part.startsWith(anyStart) && whole.endsWith(part.slice(1));
  return a === b || ends(a, b) || ends(b, a);
}

function namespacesOf({ evaluation }: Snapshot, site: Site): { known: string[]; isComplete: boolean } {
  if (site.rule.decorator) return { known: [namespaceOfGateway(evaluation, site.call)], isComplete: true };
  const socket = socketAt(site);
  if (!socket) return { known: [], isComplete: false };
  const injection = injectionAt(evaluation, site.dialect.receivers ?? {}, socket);
  if (injection) {
    const leaves = injection.keys.some((key) => key === "of" || key === "server");
    return {
      known: [leaves ? unknownNamespace : namespaceOfGateway(evaluation, injection.declaration)],
      isComplete: true,
    };
  }
  const { ways, isComplete } = receiverKindsOf(evaluation, site.dialect).waysTo(socket);
  return { known: ways.map((way) => namespaceAtEndOf(evaluation, way)), isComplete };
}

/** A socket belongs to the namespace that was opened last on the way to it, or else to that of its maker. */
function namespaceAtEndOf(evaluation: Evaluation, way: readonly Opaque[]): string {
  const method = ({ parent }: Opaque): string | undefined => parent?.name;
  const opening = way.findLast((step) => step.call && ["of", "socket"].includes(method(step) ?? "")) ?? makerIn(way);
  // Nuxt's function has its address in the application's settings.
  if (!opening?.call || method(opening) === "$nuxtSocket") return unknownNamespace;
  const isServer = opening.root.kind === "package" && opening.root.specifier === "socket.io";
  // `socket.server` leads back from any namespace.
  if (way.slice(way.indexOf(opening)).some(({ name }) => name === "server")) return "/";
  const { node, scope } = opening.call;
  const argument = node.arguments?.[0] && evaluate(evaluation, node.arguments[0], scope);
  if (method(opening) === "of") return argument ? namespaceNamed(argument) : unknownNamespace;
  return isServer || !argument || argument.kind === "object" ? "/" : namespaceAtAddress(argument);
}

/** `@WebSocketGateway(80, { namespace: "admin" })` on the class around a node. */
function namespaceOfGateway(evaluation: Evaluation, inside: ts.Node): string {
  const { files } = evaluation;
  const owner = ts.findAncestor(inside, ts.isClassLikeDeclaration);
  const gateway = decorationsOf(evaluation, owner).find(({ name }) => name === "WebSocketGateway");
  const name = owner?.name?.text ?? "";
  // A subclass may have a namespace of its own.
  if (!gateway || files.holding(name).some((file) => files.code(file).includes(`extends ${name}`)))
    return unknownNamespace;
  const last = gateway.args.at(-1);
  const options = last && evaluate(evaluation, last, topScope);
  const namespace = options && options.kind !== "constant" ? member(evaluation, options, "namespace") : undefined;
  return !namespace || (namespace.kind === "constant" && !namespace.value) ? "/" : namespaceNamed(namespace);
}

/** A server may leave out the slash, as in `io.of("admin")`. */
function namespaceNamed(name: Value): string {
  return name.kind === "constant" && typeof name.value === "string"
    ? name.value.replace(/^\/?/, "/")
    : unknownNamespace;
}

/** A client has its namespace as the path of its address. */
function namespaceAtAddress(address: Value): string {
  const end = address.kind === "text" && !address.parts.join("").includes("?") ? address.parts.at(-1) : undefined;
  if (end !== undefined) return /^(?:\/[\w-]+)+$/.test(end) ? anyStart + end : unknownNamespace;
  if (address.kind !== "constant" || typeof address.value !== "string") return unknownNamespace;
  return address.value.replace(/^(?:\w+:)?\/\/[^/?#]*|^[^/?#]+|[?#].*/g, "") || "/";
}
