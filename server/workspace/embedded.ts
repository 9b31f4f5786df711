/** A file of another language that holds scripts. Its names count, but it gets no diagnostics. */
export const isEmbedding = (path: string): boolean => /\.(?:vue|svelte|astro|html?)$/.test(path);

/** The scripts of such a file, each at its own offsets, with spaces in place of all else. */
export function embeddedCode(text: string): { code: string; extension: string } {
  const frontMatterEnd = /^---\r?\n/.test(text) ? text.indexOf("\n---", 3) : -1;
  const blocks: [number, number][] = frontMatterEnd < 0 ? [] : [[3, frontMatterEnd]];
  let extension = frontMatterEnd < 0 ? ".jsx" : ".ts";
  const opening = /<script\b((?:"[^"]{0,500}"|[^<>"]){0,500})>/gi;
  const closing = /<\/script/gi;
  opening.lastIndex = frontMatterEnd + 1;
  for (let tag = opening.exec(text); tag; tag = opening.exec(text)) {
    closing.lastIndex = opening.lastIndex;
    const end = closing.exec(text)?.index ?? text.length;
    const attributes = tag[1] ?? "";
    const language = /\blang=["']?(tsx?)/.exec(attributes)?.[1];
    if (language) extension = `.${language}`;
    if (!/\btype=(?!["']?(?:module|\w+\/(?:java|type)script|text\/babel))/.test(attributes))
      blocks.push([opening.lastIndex, end]);
    opening.lastIndex = end;
  }
  let code = "";
  for (const [start, end] of blocks) code += `${" ".repeat(start - code.length - 1)}\n${text.slice(start, end)}`;
  return { code, extension };
}

/** The compiler tells a language by its extension, so the scripts are parsed under a name with one added. */
export function withoutAddedExtension(name: string): string {
  return name.replace(/\.callsight-embedded\.\w+$/, "");
}

export function withAddedExtension(path: string, extension: string): string {
  return `${path}.callsight-embedded${extension}`;
}
