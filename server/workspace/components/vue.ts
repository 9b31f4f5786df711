import type { SFCTemplateBlock } from "@vue/compiler-sfc";
import { attributeOf, blocksIn, scriptsAmong } from "./blocks.js";
import { parserOf } from "./parsers.js";
import { namesInPattern, overlaps, type Parts, type Span, scoped, type TemplatePart, type Unread } from "./parts.js";

type Child = NonNullable<SFCTemplateBlock["ast"]>["children"][number];
type Element = Extract<Child, { tagType: unknown }>;
type Located = { readonly loc: { readonly start: { offset: number }; readonly end: { offset: number } } };

const spanOf = ({ loc }: Located): Span => ({ start: loc.start.offset, end: loc.end.offset });

export function vueParts(text: string): Parts {
  const options = { sourceMap: false, templateParseOptions: { prefixIdentifiers: false } };
  const { descriptor, errors } = parserOf("vue").parse(text, options);
  const { template, script, scriptSetup, customBlocks } = descriptor;
  const faults = errors.filter((error) => "code" in error);
  // A tag that is still open swallows the scripts after it, so the parser is believed only where it finds no fault.
  const others = [template ?? [], customBlocks].flat().map(spanOf);
  const blocks = blocksIn(text).filter((block) => faults.length > 0 || !others.some((span) => overlaps(span, block)));
  const { scripts, unread: unreadScripts } = scriptsAmong(blocks);
  const unread: Unread[] = [...unreadScripts];
  if (template && (template.lang ?? "html") !== "html") {
    unread.push({ ...spanOf(template), reason: `the template is written in ${template.lang}` });
  } else if (faults.length > 0) {
    const start = Math.max(0, text.indexOf("<template"));
    const end = blocks.find((block) => block.start > start)?.start ?? text.length;
    unread.push({ start, end, reason: "the template has a syntax error" });
  }
  const hasSetup = Boolean(scriptSetup) || blocks.some((block) => attributeOf(block, "setup") !== undefined);
  const assigned: string[] = [];

  function partsOf(node: Child): readonly TemplatePart[] {
    if ("tagType" in node) return partsOfElement(node);
    const isInterpolation = "content" in node && typeof node.content === "object";
    return isInterpolation ? [{ kind: "expression", ...spanOf(node.content as Located) }] : [];
  }

  function partsOfElement(element: Element): readonly TemplatePart[] {
    const names: string[] = [];
    const parts: TemplatePart[] = [];
    for (const prop of element.props) {
      if (!("modifiers" in prop)) {
        if (prop.name === "slot-scope" || prop.name === "scope")
          names.push(...namesInPattern(prop.value?.content ?? ""));
        continue;
      }
      if (!prop.exp) continue;
      const span = spanOf(prop.exp);
      const source = text.slice(span.start, span.end);
      if (prop.name === "slot") names.push(...namesInPattern(source));
      else if (prop.name === "for") {
        const [head, pattern = source] = /^(.*?)\s(?:in|of)\s/s.exec(source) ?? [];
        names.push(...namesInPattern(pattern));
        if (head) parts.push({ kind: "expression", start: span.start + head.length, end: span.end });
      } else {
        if (prop.name === "model") assigned.push(source);
        const isStatements =
          prop.name === "on" && prop.arg && /;|^\s*if\b/.test(source) && !/^\s*function\b/.test(source);
        parts.push({ kind: isStatements ? "statements" : "expression", ...span });
      }
    }
    return scoped(spanOf(element), names, [...parts, ...element.children.flatMap(partsOf)]);
  }

  const parts = template?.ast?.children.flatMap(partsOf) ?? [];
  const hidesScripts = !hasSetup && (Boolean(script) || scripts.length > 0);
  return { scripts, template: parts, unread, hidesScripts, assigned: hasSetup ? assigned : [] };
}
