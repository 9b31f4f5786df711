import * as ts from "typescript/ast";
import { spellingsOf } from "../../analysis/sites/structured-names.js";
import { straysOf } from "../../analysis/sites/text-net.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { wordOffsets } from "../../analysis/store/word-search.js";
import { keyText, nameNode, visitAt, withWrapping } from "../../analysis/syntax/nodes.js";
import { isWithin, type Place, pathAndLine } from "../../analysis/syntax/place.js";
import { isDistinctive } from "../../analysis/syntax/words.js";
import { occurrencesWhere, tokenAt } from "../names/name-at.js";
import type { Spelling } from "./plan.js";

/** A file that holds no code and may still spell a name, such as a README or a translation. */
export interface TextFile {
  readonly file: string;
  readonly text: string;
}

/** How many places a warning names. */
const mostPlaces = 8;

/** A sentence about the places that keep the old name after a rename. Only the user can tell whether they mean it. */
export function warningOfLeftBehind(
  snapshot: Snapshot,
  name: string,
  plan: readonly Spelling[],
  textFiles: Iterable<TextFile>,
): string | undefined {
  const { files } = snapshot;
  // A site of another table or registry is known to mean something else.
  const understood: Place[] = [
    ...plan.map(({ place }) => place),
    ...occurrencesWhere(snapshot, ({ text }) => text === name)
      .filter(({ site }) => !site.guess)
      .flatMap((each) => spellingsOf(each.name)),
  ];
  const lines: Set<string> = new Set();
  const note = ({ file, text }: TextFile, start: number): void => {
    if (understood.some((place) => isWithin({ file, start, end: start }, place))) return;
    lines.add(pathAndLine(files.relative(file), text, start));
  };
  const source = (file: string): TextFile => ({ file, text: files.text(file) ?? "" });

  // The likeliest come first, since the warning names only a few.
  for (const { place, quote } of straysOf(snapshot, name)) if (quote) note(source(place.file), place.start);
  const hasReachableKey: boolean = plan.some((spelling) => isReachableKey(snapshot, spelling));
  for (const file of [...files.written(), ...files.silent()]) {
    for (const start of offsetsInSource(snapshot, file, name, hasReachableKey)) note(source(file), start);
  }
  for (const each of textFiles) for (const start of offsetsInText(each.text, name)) note(each, start);

  if (lines.size === 0) return undefined;
  const more: string = lines.size > mostPlaces ? ` and ${lines.size - mostPlaces} more` : "";
  const places: string = [...lines].slice(0, mostPlaces).join(", ") + more;
  return `Callsight left ${JSON.stringify(name)} unchanged where it cannot tell whether the same name is meant. Check ${places}.`;
}

/** Whether a spelling is a key that other code can read as a property, because its object is not passed on the spot. */
function isReachableKey(snapshot: Snapshot, { kind, place }: Spelling): boolean {
  const object: ts.Node | undefined = kind === "key" ? tokenAt(snapshot, place)?.parent.parent : undefined;
  return object !== undefined && !ts.isCallExpression(withWrapping(object).parent);
}

/** Where a script or a component has a name as a string, as a member of a type, or else as a property that is read. */
function offsetsInSource({ files }: Snapshot, file: string, name: string, withProperties: boolean): number[] {
  const text: string = files.text(file) ?? "";
  const offsets: number[] = [...wordOffsets(text, name)];
  const tree: ts.SourceFile | undefined = offsets.length > 0 ? files.tree(file) : undefined;
  const members: number[] = [];
  if (tree) {
    visitAt(tree, offsets, (node, offset) => {
      const { parent } = node;
      if (!parent || nameNode(parent) !== node || node.getStart() !== offset || keyText(node) !== name) return;
      const isOfType: boolean = ts.isInterfaceDeclaration(parent.parent) || ts.isTypeLiteralNode(parent.parent);
      const isRead: boolean = ts.isPropertyAccessExpression(parent) || ts.isBindingElement(parent);
      if (withProperties ? isOfType || isRead : isOfType && isCallableMember(parent)) members.push(offset);
    });
  }
  return offsets.filter((offset) => members.includes(offset) || isQuoted(text, offset, name));
}

function isCallableMember(member: ts.Node): boolean {
  const { type } = member as { type?: ts.Node };
  return ts.isFunctionLike(member) || (type !== undefined && ts.isFunctionTypeNode(type));
}

/** A name of one word counts only in quotes or as the target of a link, since prose has it by chance. */
function offsetsInText(text: string, name: string): number[] {
  return [...wordOffsets(text, name)].filter((start) => {
    const [before, after] = [
      text.slice(Math.max(0, start - 2), start),
      text.slice(start + name.length, start + name.length + 2),
    ];
    const isPartOfLongerName: boolean = /\w[./-]$/.test(before) || /^[.:/-]\w/.test(after);
    return !isPartOfLongerName && (isDistinctive(name) || /\w:$/.test(before) || isQuoted(text, start, name));
  });
}

/** Whether a name has quotes of its own, which may be escaped or be entities of HTML. */
export function isQuoted(text: string, start: number, name: string): boolean {
  const end: number = start + name.length;
  return /["'`;]/.test(text.charAt(start - 1)) && /^(?:\\?["'`]|&(?:quot|apos|#\d+);)/.test(text.slice(end, end + 6));
}
