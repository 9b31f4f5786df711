import type * as ts from "typescript/ast";
import { annotationsOf, describeParameter, describeType, passedParameters } from "../../../shared/analysis.js";
import type { Types } from "../checker/types.js";
import type { Entry } from "../index/records.js";
import {
  type Documentation,
  documentationOf,
  parameterDocumentation,
  tagText,
  undocumented,
} from "../syntax/documentation.js";
import type { Callable, Converting, Plain } from "./callable.js";
import type { Callables, CallContext } from "./callables.js";
import { callSignaturesAt, type PlainParameter, typeText } from "./plain-signatures.js";
import { askResult, typeAtOrigin } from "./type-origins.js";

/** What a person is told about an entry. All of it is plain text. */
export interface EntryDescription {
  /** One for each overload; none where the handler cannot be read. */
  readonly signatures: readonly SignatureDescription[];
  readonly documentation: string;
  /** The text of a `@deprecated` tag. */
  readonly deprecated: string | undefined;
}

export interface SignatureDescription {
  /** Such as `math.add(a: int, b: int = 42): number`. */
  readonly label: string;
  /** Those that a caller passes; injected ones are left out. */
  readonly parameters: readonly ParameterDescription[];
}

export interface ParameterDescription {
  readonly name: string;
  /** Such as `b: int = 42`, as it stands in the signature's label. */
  readonly label: string;
  readonly optional: boolean;
  readonly rest: boolean;
  readonly documentation: string;
}

export function describeEntry({ types, callables }: CallContext, entry: Entry): EntryDescription {
  const callable = asCalled(callables, entry);
  const documentation = documentationFor(entry, callable, callables.docOf(entry));
  const name = entry.name.text;
  const signatures =
    callable.kind === "unknown"
      ? []
      : callable.kind === "plain"
        ? plainSignatures(types, name, callable, documentation)
        : [convertingSignature(types, name, callable, documentation)];
  return { signatures, documentation: documentation.text, deprecated: tagText(documentation, "deprecated") };
}

/** An entry's callable, with only the parameters that a caller passes. */
export function asCalled(callables: Callables, entry: Entry): Callable {
  const callable = callables.of(entry);
  if (callable.kind !== "converting") return callable;
  const options = callable.optionsInForce()[0]?.options ?? {};
  return { ...callable, parameters: passedParameters(callable.parameters, options) };
}

/** What the registration says speaks for the name, and else what the function does. An option goes before a comment. */
function documentationFor(entry: Entry, callable: Callable, doc: string | undefined): Documentation {
  // A wrapper's comment is about all the handlers that it wraps.
  const isUnwrapped = callable.kind === "plain" && callable.wrappers.length === 0;
  const declared = isUnwrapped ? callable.overloads.map(({ declaration }) => declaration) : [];
  const hosts = [
    entry.site.call,
    entry.name.handler?.node,
    ...declared,
    callable.kind === "unknown" ? undefined : callable.implementation?.node,
  ];
  const found = hosts.flatMap((node) => (node ? [documentationOf(node)] : [])).filter((each) => each !== undocumented);
  const texts = [
    doc,
    documentationOf(entry.site.call).text,
    callable.kind === "converting" ? callable.doc : undefined,
    ...found.map(({ text }) => text),
  ];
  return { text: texts.find(Boolean) ?? "", tags: found.flatMap(({ tags }) => tags) };
}

function signature(
  name: string,
  parameters: readonly ParameterDescription[],
  result: string | undefined,
): SignatureDescription {
  return {
    label: `${name}(${parameters.map(({ label }) => label).join(", ")})${result ? `: ${result}` : ""}`,
    parameters,
  };
}

function convertingSignature(
  types: Types,
  name: string,
  callable: Converting,
  documentation: Documentation,
): SignatureDescription {
  const parameters = callable.parameters.map((parameter, index) => {
    const described = describeParameter(parameter, index);
    const { doc } = annotationsOf(parameter.type);
    return { ...described, documentation: doc ?? parameterDocumentation(documentation, described.name) };
  });
  const result =
    callable.typed &&
    types.ask([callable.typed], (checker, [node]) => {
      const last = callSignaturesAt(checker, node as ts.Node).at(-1);
      return last && typeText(checker, last.getReturnType());
    });
  return signature(name, parameters, result ?? callable.result);
}

function describePicked(picked: ReadonlyMap<string, PlainParameter>): string {
  const fields = [...picked].map(
    ([key, { optional, declaration }]) => `${key}${optional ? "?" : ""}: ${declaration?.type?.getText() ?? "any"}`,
  );
  return `{ ${fields.join("; ")} }`;
}

function plainSignatures(
  types: Types,
  name: string,
  callable: Plain,
  documentation: Documentation,
): SignatureDescription[] {
  return callable.overloads.map((overload) => {
    const parameters = overload.parameters.map(
      ({ name: written, optional, rest, declaration, typed, origin, guard, picked }, index): ParameterDescription => {
        const parameter = written ?? `arg${index + 1}`;
        const initializer = declaration?.initializer?.getText().replace(/\s+/g, " ");
        const known =
          typed && origin
            ? types.ask([origin.node], (checker, [node]) => {
                const declared = typeAtOrigin(checker, node as ts.Node, origin);
                return declared && typeText(checker, declared);
              })
            : picked
              ? describePicked(picked)
              : guard?.type && describeType(guard.type);
        const type = known && `: ${optional ? known.replace(/ \| undefined$/, "") : known}`;
        const mark = optional && (typed || guard) && !initializer ? "?" : "";
        const label = `${rest ? "..." : ""}${parameter}${mark}${type ?? ""}${initializer ? ` = ${initializer}` : ""}`;
        return {
          name: parameter,
          label,
          optional,
          rest,
          documentation: parameterDocumentation(documentation, parameter),
        };
      },
    );
    const result = askResult(types, overload, (checker, type, isPromised) =>
      isPromised ? `Promise<${typeText(checker, checker.getAwaitedType(type) ?? type)}>` : typeText(checker, type),
    );
    return signature(name, parameters, result);
  });
}
