import { type Dialect, methodsOn } from "../../index/dialect.js";

export const meteor: Dialect = {
  name: "meteor",
  packages: ["meteor"],
  globals: ["Meteor.methods", "Meteor.call", "Meteor.apply"],
  application: { file: ".meteor/release" },
  // Those of the accounts packages, and the three that every collection has.
  externalNames: [
    ...["login", "logout", "logoutAllClients", "logoutOtherClients", "getNewToken", "removeOtherTokens"],
    ...["configureLoginService", "createUser", "changePassword", "forgotPassword", "resetPassword", "verifyEmail"],
    ...["generate2faActivationQrCode", "enableUser2fa", "disableUser2fa", "has2faEnabled", "requestLoginTokenForUser"],
    ...["insert", "update", "remove"].flatMap((action) => [`/*/${action}`, `/*/${action}Async`]),
  ],
  hint: 'if a package registers it, list it under "externalNames" in callsight.json',
  sites: [
    { role: "registration", callee: ["Meteor.methods", "Meteor.server.methods"], keys: true },
    {
      role: "registration",
      callee: ["ValidatedMethod", "meteor/jam:method#createMethod"],
      name: "0.name",
      handler: "0.run",
    },
    { role: "call", callee: "Meteor.call", callback: "dropped" },
    { role: "call", callee: "Meteor.callAsync", callback: "refused", result: "promise" },
    { role: "call", callee: ["Meteor.apply", "Meteor.applyAsync"], argumentList: 1 },
    // A DDP connection, as tests and scripts use one. Its clients differ in how they take arguments.
    {
      role: "mention",
      callee: methodsOn(["server", "connection", "ddp", "ddpClient"], "call", "callAsync", "apply", "applyAsync"),
      open: true,
    },
  ],
};
