import type * as ts from "typescript/ast";
import { describeParameter, passedParameters } from "../../shared/analysis.js";
import type { Callable, Callables, Converting, Plain } from "./callables.js";
import type { EntryDescription, ParameterDescription, SignatureDescription } from "./model.js";
import type { IndexedEntry } from "./sites/records.js";
import {
  type Documentation,
  documentationOf,
  parameterDocumentation,
  tagText,
  undocumented,
} from "./syntax/documentation.js";
import { callSignaturesAt, typeText } from "./types/signatures.js";
import type { Types } from "./types/types.js";

export function describeEntry(types: Types, callables: Callables, entry: IndexedEntry): EntryDescription {
  const callable = asCalled(callables, entry);
  const documentation = documentationFor(entry, callable);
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
export function asCalled(callables: Callables, entry: IndexedEntry): Callable {
  const callable = callables.of(entry);
  if (callable.kind !== "converting") return callable;
  const options = callables.optionsInForce(entry, callable)[0]?.options ?? {};
  return { ...callable, parameters: passedParameters(callable.parameters, options) };
}

/** A comment on the registration speaks for the name; without one, the function's does. */
function documentationFor(entry: IndexedEntry, callable: Callable): Documentation {
  const declared = callable.kind === "plain" ? callable.overloads.map(({ declaration }) => declaration) : [];
  const hosts = [
    entry.site.call,
    entry.name.handler?.node,
    ...declared,
    callable.kind === "unknown" ? undefined : callable.implementation?.node,
  ];
  const found = hosts.flatMap((node) => (node ? [documentationOf(node)] : [])).filter((each) => each !== undocumented);
  return { text: found.find(({ text }) => text)?.text ?? "", tags: found.flatMap(({ tags }) => tags) };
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
    return { ...described, documentation: parameterDocumentation(documentation, described.name) };
  });
  const result =
    callable.typed &&
    types.ask([callable.typed], (checker, [node]) => {
      const last = callSignaturesAt(checker, node as ts.Node).at(-1);
      return last && typeText(checker, last.getReturnType());
    });
  return signature(name, parameters, result);
}

function plainSignatures(
  types: Types,
  name: string,
  callable: Plain,
  documentation: Documentation,
): SignatureDescription[] {
  const texts = types.ask([callable.typed as ts.Node], (checker, [node]) =>
    callSignaturesAt(checker, node as ts.Node).map((each) => ({
      parameters: each.getParameters().map((symbol) => typeText(checker, checker.getTypeOfSymbol(symbol))),
      result: typeText(checker, each.getReturnType()),
    })),
  );
  return callable.overloads.map((overload, position) => {
    const parameters = overload.parameters.map(
      ({ name: written, optional, rest, declaration, typed }, index): ParameterDescription => {
        const parameter = written ?? `arg${index + 1}`;
        const initializer = declaration?.initializer?.getText().replace(/\s+/g, " ");
        const known =
          declaration && typed ? texts?.[position]?.parameters[index + callable.injected.length] : undefined;
        const type = known && `: ${optional ? known.replace(/ \| undefined$/, "") : known}`;
        const mark = optional && typed && !initializer ? "?" : "";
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
    return signature(name, parameters, texts?.[position]?.result);
  });
}
