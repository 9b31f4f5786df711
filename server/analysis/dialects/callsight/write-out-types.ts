import * as ts from "typescript/ast";
import { asPassed } from "../../flow/aliases.js";
import type { Site } from "../../index/records.js";
import { list } from "../../signatures/lowering/recipe.js";
import { recipeSource, type Spelling } from "../../signatures/lowering/recipe-source.js";
import { defaultTable } from "../../sites/dialect.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { type Edit, pointIn } from "../../syntax/edits.js";
import { lookUp } from "../../syntax/lexical.js";
import { contains, hasSyntaxError, unwrap } from "../../syntax/nodes.js";
import { CallsightImports } from "./callsight-imports.js";
import { enginePackageFor } from "./packages.js";
import { reflectionsOf } from "./reflections.js";

interface Subject {
  readonly fn: ts.Node;
  /** The `reflect` that the function is in already. */
  readonly call?: ts.CallExpression;
}

/** Writes out the types of the function that is registered, or reflected without types, at an offset. */
export function writtenTypesEdits(snapshot: Snapshot, file: string, offset: number): Edit[] | undefined {
  const site = snapshot.names.siteAt(file, offset);
  const { fn, call } = subjectAt(snapshot, file, offset, site) ?? {};
  if (!fn || isInBody(unwrap(fn), offset)) return undefined;
  const lowered = reflectionsOf(snapshot).lower(fn);
  if (lowered.kind !== "signature") return undefined;
  const imports = new CallsightImports(fn, enginePackageFor(snapshot.files, file));
  let lacksClass = false;
  const spelling: Spelling = {
    callsight: (name) => imports.spell(name),
    class({ name, access, declaration }) {
      const visible = lookUp(name, fn, "value");
      if (access.kind === "global") return visible.length > 0 ? `globalThis.${name}` : name;
      const isImported = !declaration && visible.length > 0 && !visible.some(ts.isTypeOnlyImportDeclaration);
      lacksClass ||= access.kind === "import" && !isImported;
      return name;
    },
  };
  const insert = (at: number, text: string): Edit => ({ place: pointIn(fn, at), text });
  const types = recipeSource(list(lowered.parameters.map(({ type }) => type)), spelling);
  const edits = call
    ? [insert(fn.end, `, ${types}`)]
    : [insert(fn.getStart(), `${imports.spell("reflect")}(`), insert(fn.end, `, ${types})`)];
  // The build step says what a function is a method of, and calls depend on that.
  if (call && lowered.receiver) {
    const receiver = `this: ${recipeSource(lowered.receiver, spelling)}`;
    const options = call.arguments[1];
    if (options) edits.push(insert(options.getStart(), `{ ${receiver}, ...`), insert(options.end, " }"));
    else edits.push(insert(fn.end, `, { ${receiver} }`));
  }
  return lacksClass ? undefined : [...imports.edits(), ...edits];
}

function subjectAt(snapshot: Snapshot, file: string, offset: number, site: Site | undefined): Subject | undefined {
  const isOurs = site?.role === "registration" && site.dialect.packages?.includes("callsight");
  const [name] = isOurs && site.table === defaultTable && !hasSyntaxError(site.call) ? site.names : [];
  const handler = name?.handler && asPassed(name.handler).node;
  const bare = reflectionsOf(snapshot)
    .in(file)
    .find(({ call }) => (call.getStart() <= offset && offset <= call.end) || (handler && call === unwrap(handler)));
  if (bare) return bare.call.arguments[0] === bare.subject ? { fn: bare.subject, call: bare.call } : undefined;
  if (!site || !name || !handler || !contains(site.call, handler) || !ts.isCallExpression(handler.parent))
    return undefined;
  return snapshot.callables.of({ site, name }).kind === "plain" ? { fn: handler } : undefined;
}

/** Someone who works inside the function is not asking about its registration. */
function isInBody(fn: ts.Node, offset: number): boolean {
  const body = ts.isFunctionLikeDeclaration(fn) ? fn.body : undefined;
  return body !== undefined && body.getStart() < offset && offset < body.end;
}
