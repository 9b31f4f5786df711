// The registries of the libraries that `dialects/libraries/` describes.

import * as ts from "typescript/ast";
import { emitter, type Library, libraries, messageSenders } from "../dialects/libraries/list.js";
import { alternatives } from "../flow/values/value.js";
import { comparedWith } from "../syntax/equality.js";
import { keyText, nameNode, unwrap, visitAt, writtenPath, writtenProperties } from "../syntax/nodes.js";
import { offsetsOf } from "../syntax/words.js";
import { groupedBy, inCompany, NameSet } from "./company.js";
import { type Candidate, countAmong, type Found, textsOf } from "./found.js";
import { handlerAt, type Reader } from "./reader.js";

export function isImported({ census }: Reader, packages: readonly string[]): boolean {
  return census.filesMatching(new RegExp(`(?:from |require\\()["'](?:${packages.join("|")})["']`)).length > 0;
}

export function* libraryRegistries(reader: Reader): Generator<Found> {
  for (const library of libraries) {
    const isSighted = library.registers.some((word) => reader.census.sightings(word).length > 0);
    if (isSighted && isImported(reader, library.packages)) yield* registryOf(reader, library);
  }
}

function registryOf(reader: Reader, { name, packages, registers, calls, isBus }: Library): Found[] {
  const isOfLibrary = ({ node }: Candidate): boolean =>
    alternatives(reader.valueOf(node.expression ?? node)).some(
      (callee) =>
        callee.kind === "opaque" && callee.root.kind === "package" && packages.includes(callee.root.specifier),
    );
  const belonging = (candidates: Candidate[], others: Candidate[]): Candidate[] => [
    ...new Set([...candidates.filter(isOfLibrary), ...inCompany(candidates, new NameSet(textsOf(others)), 0.25)]),
  ];
  const registering = registers.flatMap((word) => reader.calls(word));
  const calling = Object.entries(calls).flatMap(([word, position]) => reader.calls(word, position));
  const registrations = belonging(registering, calling);
  if (textsOf(registrations).size === 0) return [];
  const reports = isBus || !registers.every((word) => reader.readsAllCalls(word)) ? "slips" : "all";
  return [{ label: name, basis: "library", registrations, calls: belonging(calling, registrations), isBus, reports }];
}

/** All emitters as one bus, since they are handed around too freely to be told apart. */
export function* emitters(reader: Reader): Generator<Found> {
  const { census } = reader;
  const hasConstants = [emitter.sends, emitter.listens].every((words) => reader.passingConstant(words).length > 0);
  const [listens = [], sends = [], removes = []] = [emitter.listens, emitter.sends, emitter.removes].map((words) =>
    words.filter((word) => hasConstants || census.sightings(word).length > 0),
  );
  const sighted = (words: string[]): string[] => words.flatMap((word) => [...census.namesAt(word)]);
  const heard = new NameSet(sighted(listens));
  if (!hasConstants && !sighted(sends).some((name) => heard.has(name) || heard.near(name).length > 0)) return;
  const listening = listens.flatMap((word) => reader.calls(word)).filter(({ args }) => args.items.length > 1);
  const sending = sends.flatMap((word) => reader.calls(word));
  const shared = countAmong(textsOf(sending), textsOf(listening));
  const isDirect = isImported(reader, emitter.packages)
    ? (each: Candidate) => isPlainEmitter(reader, each)
    : () => false;
  const belonging = (candidates: Candidate[], others: Candidate[]): Candidate[] => [
    ...new Set([
      ...candidates.filter(isDirect),
      ...(shared >= 2 ? inCompany(candidates, new NameSet(textsOf(others)), 0.25) : []),
    ]),
  ];
  const registrations = belonging(listening, sending);
  const calls = belonging(sending, registrations);
  if (registrations.length === 0 || calls.length === 0) return;
  const removals = removes.flatMap((word) => reader.calls(word));
  yield {
    label: "events",
    basis: [...registrations, ...calls].every(isDirect) ? "library" : "company",
    registrations,
    calls,
    mentions: inCompany(removals, new NameSet(textsOf(registrations)), 0.5),
    isBus: true,
    reports: "slips",
  };
}

/** Whether a method is that of an emitter's package itself, and not of a stream or a server, which send events of their own. */
function isPlainEmitter(reader: Reader, { node }: Candidate): boolean {
  const callee = reader.valueOf(node.expression ?? node);
  const packages: readonly string[] = emitter.packages;
  return callee.kind === "opaque" && callee.root.kind === "package" && packages.includes(callee.root.specifier);
}

const sentMessage = new RegExp(`\\b(?:${messageSenders.join("|")})\\(\\s*(?:JSON\\.stringify\\()?\\{`);
const sentFields = new RegExp(`${sentMessage.source}[^{}]*`, "g");

/** Messages such as `worker.postMessage({ task: "sort" })`, and the code that compares the same property with their names. */
export function* messageProtocols(reader: Reader): Generator<Found> {
  const { census, files } = reader;
  const isCompared = (file: string): boolean =>
    Array.from((files.text(file) ?? "").matchAll(sentFields)).some(([fields]) =>
      Array.from(fields.matchAll(/: ["']([^"'\n]+)["']/g)).some(
        ([, name = ""]) => census.filesComparing(name).length > 0,
      ),
    );
  const senders = census.filesMatching(sentMessage);
  if (!senders.some(isCompared)) return;
  const fields = senders.flatMap((file) => fieldsSentIn(reader, file));
  const byKey = groupedBy(fields, ({ key }) => key).sort((a, b) => b.length - a.length);
  const named = new Set<ts.Node>();
  for (const group of byKey) {
    const key = group[0]?.key ?? "";
    const sent = group.flatMap(({ candidate }) =>
      named.has(candidate.node) || !reader.isFree(candidate) ? [] : candidate,
    );
    const names = textsOf(sent);
    const listeners = new Set([...names].flatMap((name) => census.filesComparing(name)));
    const registrations = [...listeners].flatMap((file) => {
      const labels = labelsIn(reader, file, key);
      return countAmong(textsOf(labels), names) >= 0.4 * textsOf(labels).size ? labels : [];
    });
    const known = new NameSet(textsOf(registrations));
    const calls = inCompany(sent, known, 0.5);
    if (textsOf(calls).size < 2) continue;
    for (const { node } of calls) named.add(node);
    yield { label: `messages by ${key}`, basis: "company", registrations, calls, isBus: true, reports: "slips" };
  }
}

function fieldsSentIn(reader: Reader, file: string): { key: string; candidate: Candidate }[] {
  return messageSenders
    .flatMap((word) => reader.callNodesIn(file, word))
    .flatMap((call) => {
      const argument = unwrap(call.arguments?.[0] ?? call);
      const isSerialized =
        ts.isCallExpression(argument) && writtenPath(argument.expression).join(".") === "JSON.stringify";
      const properties = writtenProperties(isSerialized ? (argument.arguments[0] ?? argument) : argument) ?? [];
      return [...properties].flatMap(([key, { value }]) => {
        const candidate = ts.isStringLiteralLikeNode(value) ? reader.candidateAt(call, 0, value) : undefined;
        return candidate ? [{ key, candidate }] : [];
      });
    });
}

/** The strings that a file compares with a property or a variable of one name. */
function labelsIn(reader: Reader, file: string, key: string): Candidate[] {
  const tree = reader.files.tree(file);
  const labels: Candidate[] = [];
  if (!tree) return labels;
  visitAt(tree, offsetsOf(new Set([key]), tree.text), (node) => {
    if (keyText(node) !== key) return;
    for (const other of comparedWith(nameNode(node.parent) === node ? node.parent : node) ?? [])
      if (ts.isStringLiteralLikeNode(other)) labels.push(handlerAt(other, other.text, key, undefined, other));
  });
  return labels.filter((each) => reader.isFree(each));
}
