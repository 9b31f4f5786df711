// Analysis gives each unchecked call a reason in words. This sorts those reasons into groups, and knows what helps.

import type { Remark } from "../analysis/index/records.js";

/** The calls that went unchecked for one reason. */
export interface ReasonGroup {
  readonly reason: string;
  /** A sentence. It is absent where nothing helps. */
  readonly remedy: string | undefined;
  readonly remarks: readonly Remark[];
}

interface Remedy {
  /** As the troubleshooting page lists them: `…` stands for the part that varies. */
  readonly reasons: readonly string[];
  /** Where reasons that differ only in that part make one group, its heading. */
  readonly heading?: string;
  readonly text: string;
}

const declareIt = 'Declare its function under "dialects" in callsight.json.';

export const remedies: readonly Remedy[] = [
  { reasons: ["the name is computed"], text: "Use a constant, or type it as a union of literals." },
  { reasons: ["the name is one of several", "the code is too complex to follow"], text: "Use a constant as the name." },
  { reasons: ["the name is missing or is not a string"], text: "Pass the name as a string." },
  { reasons: ["the message cannot be read"], text: "Write it as an object literal at the call." },
  {
    reasons: ["the message has no …, which its listeners compare", "the message has no key that names it"],
    text: "Name the message under the key that its listeners compare.",
  },
  {
    reasons: ["the name is a parameter"],
    text: 'Check the folder that holds the callers, or declare the wrapper under "dialects" in callsight.json.',
  },
  {
    reasons: ["the object that … is called on cannot be traced"],
    heading: "the object that is called cannot be traced",
    text: "Give the object a type.",
  },
  {
    reasons: ["… is passed to a call that is not followed"],
    heading: "a registered name is passed to a call that is not followed",
    text: declareIt,
  },
  { reasons: ["the … has a syntax error", "the markup cannot be parsed"], text: "Mend the markup." },
  {
    reasons: ["the … is written in …", "this code in the template cannot be read"],
    text: "Move the calls to a script.",
  },
  {
    reasons: ["it may be registered at …, where …"],
    text: 'Write the names out there, or declare that function under "dialects" in callsight.json.',
  },
  { reasons: ["it may be received at …"], heading: "it may be received by code that is not followed", text: declareIt },
  {
    reasons: ["a script could not be read"],
    text: 'List it under "exclude" in callsight.json if it registers nothing.',
  },
  {
    reasons: [
      "the workspace registers no name of this kind",
      "the … is not in the workspace",
      "its connection seems to lead to a … outside the workspace",
      "nothing in the workspace answers this client",
      "it may reach another application",
    ],
    text: "Check the folder that holds both sides.",
  },
  {
    reasons: ["no listener for such messages was found"],
    text: "Check the folder that holds both sides. A listener inside a string has to move to a script of its own.",
  },
  {
    reasons: [
      "a listener answers every message",
      "a listener is assigned to window.onmessage",
      "other messages reach a listener that is not followed",
      "a plugin listens for components",
    ],
    text: declareIt,
  },
  { reasons: ["no handler is known for its name"], text: "Look at the name in the wrapper that is called." },
  { reasons: ["the handler's parameters are not known"], text: "Give the handler's parameters types." },
  {
    reasons: ["the type of argument … is not known"],
    heading: "the type of an argument is not known",
    text: "Give it a type, or JSDoc.",
  },
  {
    reasons: ["the handler's type for argument … cannot be resolved"],
    heading: "the handler's type for an argument cannot be resolved",
    text: "Install the project's dependencies.",
  },
  { reasons: ["a spread has an unknown length"], text: "Spread a tuple." },
  { reasons: ["an option of the connection may add an argument"], text: "Write the options as a literal." },
  { reasons: ["the payload may have more keys than its type"], text: "Add the keys to its class." },
  { reasons: ["the JSON is not known", "the JSON passes through a wrapper"], text: "Write it as a literal." },
  {
    reasons: ["the names of the handler's parameters are not known"],
    text: "Pass an array, or name the parameters in reflect.",
  },
  {
    reasons: ["the bound references are not known", "what a reference gives is not known"],
    text: "Write the reference as a constant, and type its value.",
  },
];

/** A package or the platform has these names, so the advice for the workspace's own code would mislead. */
const beyondReach = /(?:registers names too|derives that name from the manifest|a longer path starts with it)$/;

const patterns: readonly (readonly [RegExp, Remedy])[] = remedies.map((remedy) => [
  new RegExp(`^(?:${remedy.reasons.join("|").replaceAll(".", "\\.").replaceAll("…", ".+")})$`, "s"),
  remedy,
]);

/** The largest group comes first. */
export function groupByReason(unchecked: readonly Remark[]): ReasonGroup[] {
  const groups: Map<string, ReasonGroup & { remarks: Remark[] }> = new Map();
  for (const remark of unchecked) {
    const remedy = beyondReach.test(remark.reason)
      ? undefined
      : patterns.find(([pattern]) => pattern.test(remark.reason))?.[1];
    const reason: string = remedy?.heading ?? remark.reason;
    const group = groups.get(reason) ?? { reason, remedy: remedy?.text, remarks: [] };
    group.remarks.push(remark);
    groups.set(reason, group);
  }
  return [...groups.values()].sort((a, b) => b.remarks.length - a.remarks.length);
}
