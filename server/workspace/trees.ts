import type { SourceFile } from "typescript/ast";
import type { Project } from "typescript/sync";
import type { Compiler, ParserInput, ProgramPlan } from "./compiler.js";
import { type Embedded, withAddedExtension } from "./embedded.js";
import { isOfRust } from "./paths.js";
import type { Texts } from "./texts.js";

export interface CheckedTree {
  readonly project: Project;
  readonly tree: SourceFile;
}

/** What the compiler is given to parse for a script, or for the code that a file embeds. */
export function parserInput(path: string, text: string, embedded: Embedded | undefined): ParserInput {
  return embedded ? { path: withAddedExtension(path, embedded.extension), text: embedded.code } : { path, text };
}

/** The same for a file as it is now. There is none for a file that is missing, or is written in Rust. */
export function parserInputOf(texts: Texts, path: string): ParserInput | undefined {
  const text = isOfRust(path) ? undefined : texts.text(path);
  return text === undefined ? undefined : parserInput(path, texts.code(path), texts.embedded(path));
}

/** A script's tree in its project's program, with exactly this text. */
export function checkedTree(
  compiler: Compiler,
  plan: ProgramPlan,
  { path, text }: ParserInput,
): CheckedTree | undefined {
  let project = compiler.project(plan);
  let tree = project.program.getSourceFile(path);
  if (tree && tree.text !== text) {
    // The compiler decoded the file in another way, or read it at another moment.
    compiler.setText(path, text);
    project = compiler.project(plan);
    tree = project.program.getSourceFile(path);
  }
  return tree && { project, tree };
}
