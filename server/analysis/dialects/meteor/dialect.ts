import type { Site } from "../../index/records.js";
import { type Dialect, methodsOn, type SiteRule } from "../../sites/dialect.js";

export const publications = "publications";
const callbackKeys = ["onReady", "onStop", "onError"];

export const methodObjectRule: SiteRule = {
  role: "registration",
  callee: ["ValidatedMethod", "meteor/jam:method#createMethod"],
  name: "0.name",
  handler: "0.run",
};

export const publicationRule: SiteRule = {
  role: "registration",
  table: publications,
  callee: [
    ...methodsOn(
      ["Meteor"],
      "publish",
      "publishComposite",
      "publishTransformed",
      "publishRelations",
      "reactivePublish",
    ),
    ...["Meteor.server.publish", "FindFromPublication.publish", "publishComposite", "PublishRelations"],
  ],
};

export const publicationTableRule: SiteRule = {
  role: "registration",
  table: publications,
  callee: "Meteor.publish",
  keys: true,
};

/** Many things have a `subscribe`, so the dialect's code keeps only the calls on a template instance. */
export const instanceSubscriptionRule: SiteRule = {
  role: "call",
  table: publications,
  callee: "subscribe",
  callback: "dropped",
  callbackKeys: [...callbackKeys, "connection"],
};

/** Whether a site is of this dialect, which a `callsight.json` may have extended. */
export function isMeteors({ dialect }: Site): boolean {
  return dialect.name === meteor.name && dialect.folder === undefined;
}

export const meteor: Dialect = {
  name: "meteor",
  packages: ["meteor"],
  globals: ["Meteor.methods", "Meteor.call", "Meteor.apply", "Meteor.publish", "Meteor.subscribe"],
  application: { file: ".meteor/release" },
  // Those of the accounts packages, and the three that every collection has.
  externalNames: [
    ...["login", "logout", "logoutAllClients", "logoutOtherClients", "getNewToken", "removeOtherTokens"],
    ...["configureLoginService", "createUser", "changePassword", "forgotPassword", "resetPassword", "verifyEmail"],
    ...["generate2faActivationQrCode", "enableUser2fa", "disableUser2fa", "has2faEnabled", "requestLoginTokenForUser"],
    ...["insert", "update", "remove"].flatMap((action) => [`/*/${action}`, `/*/${action}Async`]),
    // The publications of Meteor itself and of widely used packages.
    ...["meteor.loginServiceConfiguration", "meteor_autoupdate_clientVersions", "_roles", "tabular_*", "MeteorToy*"],
  ],
  hint: 'if a package registers it, list it under "externalNames" in callsight.json',
  tables: { names: {}, [publications]: {} },
  sites: [
    { role: "registration", callee: ["Meteor.methods", "Meteor.server.methods"], keys: true },
    methodObjectRule,
    { role: "call", callee: "Meteor.call", callback: "dropped" },
    { role: "call", callee: "Meteor.callAsync", callback: "refused", result: "promise" },
    { role: "call", callee: ["Meteor.apply", "Meteor.applyAsync"], argumentList: 1 },
    // A DDP connection, as tests and scripts use one. Its clients differ in how they take arguments.
    {
      role: "mention",
      callee: methodsOn(["server", "connection", "ddp", "ddpClient"], "call", "callAsync", "apply", "applyAsync"),
      open: true,
    },

    publicationRule,
    publicationTableRule,
    { role: "registration", table: publications, callee: "ValidatedPublication", name: "0.name", handler: "0.run" },
    {
      role: "call",
      table: publications,
      callee: [
        ...methodsOn(["Meteor", "SubsManager()", "SubsCache()"], "subscribe"),
        "meteor/react-meteor-data#useSubscribe",
        "meteor/react-meteor-data/suspense#useSubscribe",
      ],
      callback: "dropped",
      callbackKeys,
    },
    instanceSubscriptionRule,
  ],
};
