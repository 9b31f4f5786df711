import type { DiagnosticKind } from "./kind.js";

export const uncheckedArgument: DiagnosticKind = {
  code: "unchecked-argument",
  severity: "error",
  summary: "A handler never checks an argument, although the platform demands it.",
  explanation: `It underlines a parameter of a Meteor method or publication, where \`.meteor/packages\` lists
\`audit-argument-checks\` and some call passes that argument. Pass the parameter itself to \`check\`, since a check of its
properties does not count. A parameter that is handed to a function which may check it is not reported.`,
  example: {
    files: {
      ".meteor/release": "METEOR@3.0\n",
      ".meteor/packages": "check\naudit-argument-checks\n",
      "main.js": `import { check } from "meteor/check";
import { Meteor } from "meteor/meteor";

Meteor.methods({
  greet(name) {
    return "Hello, " + name;
  },
});
Meteor.callAsync("greet", "Ada");
`,
    },
    fix: { from: "    return", to: "    check(name, String);\n    return" },
  },
  check: (file) => file.dialectFaults("unchecked-argument"),
};
