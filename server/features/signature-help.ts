import type { ParameterInformation, SignatureHelp, SignatureInformation } from "vscode-languageserver";
import type { SignatureDescription } from "../analysis/signatures/describe.js";
import { descriptionOf } from "../analysis/snapshot/snapshot.js";
import { activeArgumentAt } from "./active-argument.js";
import type { FeatureContext, FilePosition } from "./context.js";
import { proseOf } from "./hover.js";
import { markup } from "./markup.js";

/** What the reader understands beyond the protocol's first version. */
export interface SignatureSupport {
  readonly labelOffsets: boolean;
  readonly activeParameterPerSignature: boolean;
}

/** The signatures of the entry whose arguments are being typed. */
export function signatureHelp(
  { snapshot, markdown }: FeatureContext,
  at: FilePosition,
  support: SignatureSupport,
): SignatureHelp | undefined {
  const active = activeArgumentAt(snapshot, at.file, at.offset);
  if (!active) return undefined;
  const candidates = active.entries.flatMap(({ entry, fits }) => {
    const description = descriptionOf(snapshot, entry);
    return description.signatures.map((signature, overload) => {
      const { label, parameters } = signature;
      // Beyond the last parameter none is active, unless that one takes the rest.
      const parameter: number = Math.min(active.index, parameters.length - (parameters.at(-1)?.rest ? 1 : 0));
      const information: SignatureInformation = {
        label,
        documentation: markup(proseOf(description), markdown),
        parameters: parametersOf(signature, entry.name.text.length, support, markdown),
        ...(support.activeParameterPerSignature && { activeParameter: parameter }),
      };
      return { information, parameter, score: (parameter < parameters.length ? 2 : 0) + (fits[overload] ? 1 : 0) };
    });
  });
  const [best] = [...candidates].sort((a, b) => b.score - a.score);
  if (!best) return undefined;
  const signatures: SignatureInformation[] = candidates.map(({ information }) => information);
  return { signatures, activeSignature: candidates.indexOf(best), activeParameter: best.parameter };
}

function parametersOf(
  signature: SignatureDescription,
  nameLength: number,
  { labelOffsets }: SignatureSupport,
  markdown: boolean,
): ParameterInformation[] {
  let end: number = nameLength;
  return signature.parameters.map(({ label, documentation }) => {
    const start: number = signature.label.indexOf(label, end);
    end = start + label.length;
    return { label: labelOffsets ? [start, end] : label, documentation: markup([{ text: documentation }], markdown) };
  });
}
