/** The properties that projects usually name their messages by. A listener that compares none of them may use any other. */
export const usualNameKeys: readonly string[] = [
  ...["type", "action", "command", "cmd", "request", "message", "msg"],
  ...["method", "name", "kind", "event", "messageType", "*"],
];
