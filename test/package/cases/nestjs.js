import { test } from "vitest";
import { installedWith } from "../projects.js";
import { expectCalls } from "../real-calls.js";

const nest = ["common", "core", "microservices", "websockets", "platform-express", "platform-socket.io"];
const project = installedWith(
  ...nest.map((name) => `@nestjs/${name}@12`),
  ...["class-validator@0.15", "class-transformer@0.5", "reflect-metadata@0.2", "rxjs@7"],
  ...["socket.io-client@4", "typescript@5"],
);

const loan = `import { IsInt, IsOptional, IsString } from "class-validator";
export class Loan {
  @IsString() reader!: string;
  @IsOptional() @IsInt() days?: number;
}`;

const service = `import { Controller, Injectable, Module, ValidationPipe } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { Ctx, MessagePattern, Payload } from "@nestjs/microservices";
import { Loan } from "./loan.js";
@Injectable()
class Fines { @MessagePattern("fine") fine() { return 1; } }
@Controller()
class Loans {
  @MessagePattern("lend") lend(@Payload() loan: Loan) { return "lent"; }
  @MessagePattern("echo") echo(count: number) { return count; }
  @MessagePattern("get") get(id: string, @Ctx() context: object) { return id.length; }
  @MessagePattern("count") @MessagePattern("tally") count() { return 2; }
  @MessagePattern("find") byId(id: number) { return id; }
  @MessagePattern("find") byTitle(title: string) { return title.trim(); }
}
@Module({ controllers: [Loans], providers: [Fines] })
class Library {}
export const app = await NestFactory.createMicroservice(Library, { options: { host: "127.0.0.1", port: 0 }, logger: false });
app.useGlobalPipes(new ValidationPipe());
await app.listen();`;

test("a microservice does with each call over TCP what Callsight says", () => {
  const thrown = "fails: Internal server error";
  const unhandled = "fails: There is no matching message handler defined in the remote service.";
  const sent = (args) => `firstValueFrom(client.send(${args}))`;
  expectCalls(project, {
    files: { "loan.ts": loan, "service.ts": service },
    setUp: `import { ClientProxyFactory } from "@nestjs/microservices";
import { firstValueFrom } from "rxjs";
import { app } from "./service.js";
const client = ClientProxyFactory.create({ options: { host: "127.0.0.1", port: app.unwrap<any>().address().port } });`,
    calls: [
      [sent('"lend", { reader: "Ada", more: 1 }'), "clean", 'answers "lent"'],
      [sent('"lend", { reader: 7 }'), "error argument-type", thrown],
      [sent('"lend", { days: 7 }'), "error argument-type", thrown],
      [sent('"lend", { reader: "Ada", days: 1.5 }'), "error argument-type", thrown],
      [sent('"echo", "7"'), "warning argument-type", 'answers "7"'],
      [sent('"echo", null'), "error argument-type", "fails: The invalid data or message pattern (undefined/null)"],
      [sent('"get", "a1"'), "error argument-count", thrown],
      [sent('"lned", {}'), "error unknown-name", unhandled],
      [sent('"fine", {}'), "error unknown-name", unhandled],
      [sent('"count", {}'), "clean", "answers 2"],
      [sent('"tally", {}'), "error unknown-name", unhandled],
      [sent('"find", " Emma "'), "clean", 'answers "Emma"'],
      [sent('"find", 4'), "error argument-type", thrown],
    ],
  });
});

const gateway = `import { Module, UsePipes, ValidationPipe } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { ConnectedSocket, MessageBody, SubscribeMessage, WebSocketGateway } from "@nestjs/websockets";
import { Loan } from "./loan.js";
@WebSocketGateway()
class Desk {
  @SubscribeMessage("lend") @UsePipes(new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true }))
  lend(@MessageBody() loan: Loan) { return "lent"; }
  @SubscribeMessage("range") range(client: unknown, range: [number, number]) { return range; }
  @SubscribeMessage("note") note(@MessageBody() text: string) {}
  @SubscribeMessage("type") type(@ConnectedSocket() client: unknown, data: string) { return data ?? "lost"; }
}
@Module({ providers: [Desk] })
class Library {}
export const app = await NestFactory.create(Library, { logger: false });
await app.listen(0, "127.0.0.1");`;

test("a gateway does with each event what Callsight says", () => {
  const refused = "fails: Internal server error";
  const asked = (args) => `Promise.race([socket.emitWithAck(${args}), exception()])`;
  expectCalls(project, {
    files: { "loan.ts": loan, "gateway.ts": gateway },
    setUp: `import { io } from "socket.io-client";
import { app } from "./gateway.js";
const socket = io(await app.getUrl());
const exception = () => new Promise((_, reject) => socket.once("exception", reject));`,
    calls: [
      [asked('"lend", { reader: "Ada" }'), "clean", 'answers "lent"'],
      [asked('"lend", { reader: 7 }'), "error argument-type", refused],
      [asked('"lend", { reader: "Ada", more: 1 }'), "error argument-type", refused],
      [asked('"range", 1, 2'), "clean", "answers [1,2]"],
      [asked('"note", "hi"'), "error argument-count", "no answer"],
      [asked('"type", "hi"'), "warning argument-count", 'answers "lost"'],
    ],
  });
});
