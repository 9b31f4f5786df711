import { asPassed } from "../flow/aliases.js";
import type { Term } from "../flow/values/value.js";
import { undefinedValue } from "../flow/values/value.js";
import { closingParenthesis, placeOfArgument } from "../signatures/call-arguments.js";
import type { Fault, JudgedCall } from "../snapshot/fault.js";
import { refusal } from "../snapshot/fault.js";
import { withRegistry } from "./example.js";
import type { DiagnosticKind } from "./kind.js";

export const argumentCount: DiagnosticKind = {
  code: "argument-count",
  severity: "error",
  isLocal: true,
  summary: "A call has too few or too many arguments.",
  explanation: `It underlines the surplus arguments, or the closing parenthesis where some are missing. On a platform,
a missing argument is an error where a validator refuses that or the handler's code throws on it, and else a warning. A
surplus that the platform ignores is a warning, unless it is an empty placeholder. A quick fix removes a surplus.`,
  example: {
    files: withRegistry(
      "createRegistry",
      'registry.register("greet", (name: string) => name);\nregistry.call("greet", "Ada", "Lovelace");',
    ),
    fix: { from: '"Ada", "Lovelace"', to: '"Ada Lovelace"' },
  },
  check: (file) => [
    ...file.argumentFaults("argument-count", (call, { argument }) =>
      argument < call.terms.items.length ? surplusFrom(call, argument) : { place: closingParenthesis(call) },
    ),
    ...file.dialectFaults("argument-count"),
  ],
};

function surplusFrom(call: JudgedCall, first: number): Omit<Fault, "message"> | undefined {
  const { callable, terms, isStrict, isIndirect } = call;
  const surplus = terms.items.slice(first);
  if (callable.kind === "plain" && surplus.every(isLeftOut)) return undefined;
  // A plain function ignores a surplus, unless TypeScript would refuse the direct call.
  const isIgnored = callable.kind === "plain" && (!isStrict || !callable.checked);
  const proof = refusal(isIgnored ? undefined : isStrict ? "declaration" : "converter");
  const places = surplus.flatMap((term) => placeOfArgument(call, term) ?? []);
  const [start, end] = [places[0], places.at(-1)];
  // Where a platform drops a surplus, nothing is lost with an empty one, or with one that a wrapper adds to every call.
  if (callable.kind === "plain" && !isStrict && (!start || surplus.every(isEmpty))) return undefined;
  if (!start || !end) return { proof, place: closingParenthesis(call) };
  // To remove a reference might take away more than the surplus.
  return { proof, place: { ...start, end: Math.max(start.end, end.end) }, surplus: !isIndirect };
}

/** Whether an argument is a wrapper's parameter that its caller did not fill. */
function isLeftOut(term: Term): boolean {
  return asPassed(term).value === undefinedValue;
}

function isEmpty(term: Term): boolean {
  const { node } = asPassed(term);
  return isLeftOut(term) || (node !== undefined && /^(?:null|undefined|""|''|\{\s*\})$/.test(node.getText()));
}
