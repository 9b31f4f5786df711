import { type Dialect, methodsOn } from "../../sites/dialect.js";

export const nestPackage = "@nestjs/microservices";
export const commonPackage = "@nestjs/common";

const clients: string[] = [
  ...["ClientProxy", "ClientKafka", "ClientKafkaProxy", "ClientRMQ", "ClientProxyFactory.create()"],
  // A connection that has nothing to do with Nest may be called `clientRedis`, so these count only as Nest's own types.
  ...["ClientMqtt", "ClientNats", "ClientRedis", "ClientTCP"].map((type) => `${nestPackage}#${type}`),
];

const packedBy: string[] = ["NatsRecordBuilder", "RmqRecordBuilder", "MqttRecordBuilder", "setData"];

export const nestjs: Dialect = {
  name: "nestjs",
  packages: [nestPackage],
  // An HTTP route or a local event is often named like the pattern that it passes on.
  unrelatedPackages: [commonPackage, "@nestjs/event-emitter", "@nestjs/graphql", "@nestjs/swagger"],
  structuredNames: true,
  hint: 'if a service elsewhere handles it, list it under "externalNames" in callsight.json',
  tables: { names: { silent: true, json: true } },
  sites: [
    {
      role: "registration",
      callee: [`${nestPackage}#MessagePattern`, `${nestPackage}#EventPattern`],
      // Nest stores `@Body` under the same key as `@Payload`.
      decorator: { picks: ["Payload", "Body"], harmless: ["ValidationPipe"] },
    },
    { role: "call", callee: methodsOn(clients, "send"), argumentLimit: 1, packedBy, waits: true },
    { role: "call", callee: methodsOn(clients, "emit"), argumentLimit: 1, packedBy },
    { role: "mention", callee: methodsOn(clients, "subscribeToResponseOf", "emitBatch"), open: true },
  ],
};
