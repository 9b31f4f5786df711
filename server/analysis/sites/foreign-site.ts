import * as ts from "typescript/ast";
import { noTerms, unknown } from "../flow/values/value.js";
import type { FileIndex, Site } from "../index/records.js";
import type { Files } from "../store/files.js";
import type { Place } from "../syntax/place.js";
import type { ScanContext } from "./context.js";
import { type Dialect, defaultTable, type SiteRule } from "./dialect.js";
import { spelledName } from "./written-site.js";

/** How a dialect reads the files of another language, in which its names are registered. */
export interface ForeignReader {
  files(files: Files): readonly string[];
  /** Nothing for a file that is not one of these, or that contributes nothing. */
  indexOf(context: ScanContext, file: string): FileIndex | undefined;
}

const rules: Readonly<Record<"registration" | "mention", SiteRule>> = {
  registration: { role: "registration", callee: [] },
  // The other language's compiler says whether its own mentions are right.
  mention: { role: "mention", callee: [], probe: true },
};

/** A name that is spelled at a place in another language. The dialect's `callableOf` reads a registration's handler. */
export function foreignSite(
  context: ScanContext,
  dialect: Dialect,
  role: keyof typeof rules,
  text: string,
  place: Place,
): Site {
  return {
    dialect,
    rule: rules[role],
    role,
    method: "",
    steps: [],
    tentative: false,
    key: `${place.file}:${place.start}`,
    call: emptyNodeAt(place),
    table: defaultTable,
    place,
    namePlace: place,
    names: [{ ...spelledName(text, place), handler: role === "registration" ? { value: unknown } : undefined }],
    framing: undefined,
    receiver: { origins: context.applicationsOf(dialect, place.file), untraced: false },
    args: noTerms,
    partial: false,
    forward: undefined,
    isForeign: true,
  };
}

/** Every site has a node. This one has a place, and no kind, parent, child or comment for a question to find. */
function emptyNodeAt({ file, start, end }: Place): Site["call"] {
  const node = {
    kind: ts.SyntaxKind.Unknown,
    flags: ts.NodeFlags.None,
    pos: start,
    end,
    getStart: () => start,
    getText: () => "",
    getSourceFile: () => ({ fileName: file, text: "" }),
    forEachChild: () => undefined,
  };
  return node as unknown as Site["call"];
}
