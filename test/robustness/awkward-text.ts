/** Holds what Markdown, VS Code, a string literal, `String.replace` and a CI runner would each read as more than text. */
// biome-ignore lint/suspicious/noTemplateCurlyInString: it must not become a placeholder in generated code either
export const awkward = "[a](command:b) ![c](d) <b> ``` `e` \"f\" 'g' ${h} $(zap) $& \\ ::error::i ##[error]j";
export const awkwardName = `${awkward} */\n::error::k\u2028`;
export const literal = JSON.stringify(awkwardName);

export const awkwardRegistry = `import { createRegistry, reflect } from "callsight";
export const r = createRegistry();
/**
 * ${awkward}
 * ::error::l
 * @param kind ${awkward}
 * @deprecated ${awkward}
 */
export function handler(kind: ${literal} | "plain") { return kind; }
r.register(${literal}, reflect(handler));
`;
