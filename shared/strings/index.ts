export { type CaseOptions, camelCase, commonInitialisms, pascalCase, snakeCase } from "./case.js";
export { type DecodeOptions, decodeEntities, decodeEscapes, quoteJson } from "./escapes.js";
export { type TextFormat, type TextOptions, type TextPair, textFormat } from "./options.js";
export { parse, stringify } from "./parse.js";
export { formatSize, type SizeOptions } from "./size.js";
export { type ParseTagOptions, parseTag } from "./tag.js";
export { indent, normalizeWhitespace } from "./whitespace.js";
