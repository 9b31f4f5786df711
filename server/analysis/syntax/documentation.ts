import * as ts from "typescript/ast";
import { statementOf } from "./lexical.js";
import { withWrapping } from "./nodes.js";

export interface Documentation {
  readonly text: string;
  readonly tags: readonly { readonly name: string; readonly text: string }[];
}

export const undocumented: Documentation = { text: "", tags: [] };

/** The doc comment of a declaration, or of the variable, property or statement that an expression stands in. */
export function documentationOf(node: ts.Node): Documentation {
  for (const host of hostsOf(node)) {
    const trivia = host.getSourceFile().text.slice(host.pos, host.getStart());
    const end = trivia.lastIndexOf("*/");
    const start = trivia.lastIndexOf("/**", end - 3);
    if (start >= 0 && trivia.indexOf("*/", start + 2) === end) return parse(trivia.slice(start + 3, end));
  }
  return undocumented;
}

export function tagText(documentation: Documentation, name: string): string | undefined {
  return documentation.tags.find((tag) => tag.name === name)?.text;
}

export function parameterDocumentation(documentation: Documentation, parameter: string): string {
  for (const tag of documentation.tags) {
    const match = tag.name === "param" ? /^(?:\{.*?\}+\s*)?\[?([\w$]+)\S*\s*(?:-\s*)?/s.exec(tag.text) : null;
    if (match?.[1] === parameter) return tag.text.slice(match[0].length);
  }
  return "";
}

function hostsOf(node: ts.Node): ts.Node[] {
  if (ts.isVariableDeclaration(node)) return [node, statementOf(node)];
  if (!ts.isExpression(node)) return [node];
  const parent = withWrapping(node).parent;
  const owns =
    ts.isVariableOrPropertyDeclaration(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isExportAssignment(parent) ||
    ts.isExpressionStatement(parent);
  return [node, ...(owns ? hostsOf(parent) : [])];
}

function parse(comment: string): Documentation {
  const body = comment
    .split(/\r?\n/)
    .map((line) => line.replace(/^\s*\*? ?/, ""))
    .join("\n");
  // A tag starts a line, or follows a space in a comment of one line.
  const [text = "", ...tags] = body.split(body.includes("\n") ? /^[ \t]*@(?=[a-z])/im : /(?:^| )@(?=[a-z])/i);
  return {
    text: text.trim(),
    tags: tags.map((tag) => {
      const name = /^\w+/.exec(tag)?.[0] ?? "";
      return { name, text: tag.slice(name.length).trim() };
    }),
  };
}
