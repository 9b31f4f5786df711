import { isOptional, opaqueType, type Type, t } from "../../../../shared/analysis.js";
import type { Callable } from "../../signatures/callable.js";
import { receivedArguments } from "./as-json.js";
import { type Command, isCommandAttribute } from "./commands.js";
import type { Crates } from "./crates.js";
import { parameterKey } from "./key-case.js";
import { isConditional } from "./lower-derived.js";
import { injected, TypeLowering, wholeRequest } from "./lower-types.js";
import { attributesOf, docCommentOf, fieldOf, isInert, segmentsOf } from "./rust-syntax.js";

/** A command takes one object, with a key for each parameter that Tauri does not fill in. serde converts nothing. */
export function commandCallable(crates: Crates, command: Command): Callable {
  const type = payloadType(crates, command);
  return {
    kind: "converting",
    parameters: [{ name: "args", type }],
    optionsInForce: () => [{ options: { mode: "strict" }, unsure: undefined }],
    received: (args) => receivedArguments(args, type),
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
  const style = attribute.settings.find(({ path }) => path === "rename_all")?.value?.text;
  const lowering = new TypeLowering(crates);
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
