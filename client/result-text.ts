const longest: number = 80;

function oneLine(text: string): string {
  return text
    .split("\n")
    .map((line) => line.trim())
    .join(" ")
    .trim();
}

/** The whole of a formatted result on one line, unless that would be too long to stand beside a call. */
export function shortResult(value: string): string | undefined {
  const line: string = oneLine(value);
  return line.length <= longest ? line : undefined;
}

/** A string that reads beside a call as it is. A blank one is quoted, since it could not be seen. */
export function shortText(text: string): string | undefined {
  if (text.trim() === "") return shortResult(JSON.stringify(text));
  return text.trim().includes("\n") ? undefined : shortResult(text);
}

/** As much of a message as fits beside a call. */
export function shortened(message: string): string {
  return shortResult(message) ?? `${[...oneLine(message)].slice(0, longest).join("")}…`;
}
