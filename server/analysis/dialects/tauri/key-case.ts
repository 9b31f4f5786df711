const capitalized = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
const uncapitalized = (word: string): string => word.charAt(0).toLowerCase() + word.slice(1);

/** The key of a command's parameter. Tauri splits it into words, so that a leading underscore is lost. */
export function parameterKey(name: string, style = "camelCase"): string {
  const words = name
    .split(/_+|(?<=[a-z]\d*)(?=[A-Z])|(?<=[A-Z]\d*)(?=[A-Z][a-z])/)
    .filter(Boolean)
    .map((word) => word.toLowerCase());
  return style === "snake_case" ? words.join("_") : uncapitalized(words.map(capitalized).join(""));
}

/** The key of a field under serde's `rename_all`. */
export function fieldKey(name: string, style: string | undefined): string {
  const pascal = name.split("_").map(capitalized).join("");
  if (style === "PascalCase") return pascal;
  if (style === "camelCase") return uncapitalized(pascal);
  const joined = /kebab/i.test(style ?? "") ? name.replaceAll("_", "-") : name;
  return /^(?:UPPER|SCREAMING)/.test(style ?? "") ? joined.toUpperCase() : joined;
}

/** The name of an enum's variant under serde's `rename_all`. */
export function variantKey(name: string, style: string | undefined): string {
  if (style === undefined || style === "PascalCase") return name;
  if (style === "camelCase") return uncapitalized(name);
  const isJoined = style === "lowercase" || style === "UPPERCASE";
  return fieldKey((isJoined ? name : name.replace(/(?<!^)(?=[A-Z])/g, "_")).toLowerCase(), style);
}
