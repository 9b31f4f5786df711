import {
  alternativesOf,
  anyShape,
  describeArgument,
  isOptional,
  opaqueType,
  type Type,
  t,
} from "../../../../shared/analysis.js";
import { dependsOn } from "../../../workspace/packages.js";
import type { Callable } from "../../signatures/callable.js";
import { receivedArguments, type Transport } from "./as-json.js";
import { type Command, isCommandAttribute } from "./commands.js";
import type { Crates } from "./crates.js";
import { parameterKey } from "./key-case.js";
import { isConditional } from "./lower-derived.js";
import { injected, TypeLowering, wholeRequest } from "./lower-types.js";
import { revisedProblems } from "./payload-problems.js";
import { attributesOf, docCommentOf, fieldOf, isInert, segmentsOf, stringOf } from "./rust-syntax.js";

/**
 * A command takes one object, with a key for each parameter that Tauri does not fill in. serde converts nothing.
 * Its twins are the functions of the same name for other targets.
 */
export function commandCallable(crates: Crates, command: Command, twins: readonly Command[]): Callable {
  const type = payloadType(crates, command);
  const { files } = crates;
  const transport: Transport = {
    version: crates.tauriVersionOf(command.file),
    mayHaveToJson: (builtIn) =>
      files.holding("toJSON").some((file) => files.code(file).includes(`${builtIn}.prototype`)) ||
      // MobX's sets have one, and keep the type `Set`.
      (builtIn === "Set" && files.manifests().some((each) => dependsOn(each, ["mobx"]))),
  };
  const keysOfTwins = twins
    .flatMap((twin) => alternativesOf(payloadType(crates, twin)))
    .flatMap((each) => (each.kind === "object" ? [...each.fields.keys()] : []));
  const subject = `${command.name}: ${describeArgument(0, "args")}`;
  return {
    kind: "converting",
    parameters: [{ name: "args", type }],
    optionsInForce: () => [{ options: { mode: "strict" }, unsure: undefined }],
    received: (args) => receivedArguments(args, type, transport),
    revise: (problems, { known: [sent = anyShape] }) =>
      revisedProblems(problems, { subject, sent, type, keysOfTwins, transport }),
    result: fieldOf(command.node, "return_type")?.text.replace(/\s+/g, " "),
    doc: docCommentOf(command.node),
    implementation: undefined,
    typed: undefined,
  };
}

function payloadType(crates: Crates, { file, node, attribute }: Command): Type {
  const unread = opaqueType("object");
  const list = fieldOf(node, "parameters");
  // Another macro may rewrite the parameters before Tauri sees them.
  const isRewritten = attributesOf(node).some((each) => !isInert(each) && !isCommandAttribute(each));
  if (!list || list.hasError || isRewritten) return unread;
  // These are all the settings that are known to leave the keys alone, but for their case.
  if (!attribute.settings.every(({ path }) => /^(?:async|root|rename|rename_all)$/.test(path))) return unread;
  const written = attribute.settings.find(({ path }) => path === "rename_all")?.value;
  const style = written && stringOf(written);
  const lowering = new TypeLowering(crates, "deserialize");
  const fields = new Map<string, Type>();
  for (const parameter of list.children.filter(({ type }) => type === "parameter")) {
    const type = lowering.lower(file, fieldOf(parameter, "type"));
    const pattern = fieldOf(parameter, "pattern");
    if (type === wholeRequest) return unread;
    if (type === injected || !pattern) continue;
    // A pattern that takes a struct apart goes by the struct's name.
    const name =
      segmentsOf((fieldOf(pattern, "type") ?? pattern).text.replace(/^(?:ref\s+)?(?:mut\s+)?/, "")).at(-1) ?? "";
    if (!/^\w+$/.test(name)) return unread;
    fields.set(parameterKey(name, style), isConditional(parameter) ? type.optional() : type);
  }
  const object = t.object(Object.fromEntries(fields));
  return [...fields.values()].every(isOptional) ? object.optional() : object;
}
