// NDNts is the consumer in front of "ndnroam serve" and the producer behind it.
// Usage: node interop.js PATH-TO-NDNROAM
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";

import { consume, produce } from "@ndn/endpoint";
import { Forwarder } from "@ndn/fw";
import { L3Face, StreamTransport } from "@ndn/l3face";
import { Data, digestSigning, Interest, Name } from "@ndn/packet";

const segments = 300;
const contentOf = (name) => Buffer.alloc(7000, name.toString());

// The producer has every name under /film, and counts what it is asked.
const behind = Forwarder.create();
let produced = 0;
produce("/film", async (interest) => {
  produced++;
  const name = interest.canBePrefix ? interest.name.append("v1") : interest.name;
  const data = new Data(name, Data.FreshnessPeriod(name.toString().includes("brief") ? 200 : 60_000), contentOf(name));
  await digestSigning.sign(data);
  return data;
}, { fw: behind, concurrency: 16 });
const sockets = [];
const producer = net.createServer((socket) => {
  sockets.push(socket);
  behind.addFace(new L3Face(new StreamTransport(socket)));
}).listen(0, "127.0.0.1");
await once(producer, "listening");

const serve = spawn(process.argv[2], ["serve", "--listen", "tcp://127.0.0.1:0", "--upstream", `tcp://127.0.0.1:${producer.address().port}`, "--policy", "lce+sieve", "--capacity", "1000"]);
process.on("exit", () => serve.kill());
const logs = [];
createInterface(serve.stderr).on("line", (line) => logs.push(JSON.parse(line)));
async function logged(message) {
  for (let tries = 0; !logs.some((l) => l.msg.startsWith(message)); tries++) {
    assert.ok(tries < 1000, `serve never logged "${message}"`);
    await sleep(10);
  }
  return logs.find((l) => l.msg.startsWith(message));
}
const { port } = new URL((await logged("listening")).address);
await logged("connected");
const connect = () => new L3Face(new StreamTransport(net.connect(port, "127.0.0.1")));

// NDNts's own forwarder matches Data by PIT token, and verifies it against the signature.
const front = Forwarder.create();
front.addFace(connect()).addRoute("/");
const get = (...parts) => consume(new Interest(...parts, Interest.Lifetime(3000)), { fw: front, verifier: digestSigning });
async function fetchFilm() {
  for (let first = 0; first < segments; first += 20) {
    await Promise.all(Array.from({ length: 20 }, async (_, i) => {
      const name = new Name(`/film/seg/${first + i}`);
      assert.deepEqual(Buffer.from((await get(name)).content), contentOf(name));
    }));
  }
}

// ask sends one Interest on a bare face, and returns the link packet that answers it.
async function ask(interest, token) {
  const face = connect();
  void face.tx((async function* () {
    yield { l3: interest, token };
    await sleep(3000);
  })());
  for await (const packet of face.rx) return packet;
}

await fetchFilm();
assert.equal(produced, segments);
const brief = await get("/film/brief");
assert.equal((await get("/film/latest", Interest.CanBePrefix)).name.toString(), "/8=film/8=latest/8=v1");
await sleep(300);
await get("/film/brief");
assert.equal(produced, segments + 2, "stale Data still answers a plain Interest");
await get("/film/brief", Interest.MustBeFresh);
assert.equal(produced, segments + 3, "but not one with MustBeFresh");

producer.close();
sockets.forEach((socket) => socket.destroy());
await logged("unreachable");

await fetchFilm();
assert.equal((await get("/film/seg", Interest.CanBePrefix, Interest.MustBeFresh)).name.toString(), "/8=film/8=seg/8=0");
assert.ok((await get(await brief.computeFullName())).name.equals(brief.name));

const token = 0xc0ffee; // NDNts sends six bytes, and gives this back only if all six return
const answer = await ask(new Interest("/film/seg/7"), token);
assert.ok(answer.l3 instanceof Data);
assert.equal(answer.token, token);
await sleep(300);
for (const interest of [
  new Interest("/film/unknown"),
  new Interest("/film/seg"),
  new Interest("/film/brief", Interest.MustBeFresh),
  new Interest(`/film/brief/1=${"%00".repeat(32)}`),
  new Interest("/localhost/nfd/status"),
]) {
  const refusal = await ask(interest, token);
  assert.equal(refusal.l3.reason, 150, `${interest.name} gets a Nack for want of a route`);
  assert.ok(refusal.l3.interest.name.equals(interest.name));
  assert.equal(refusal.token, token);
}

serve.kill("SIGTERM");
assert.deepEqual(await once(serve, "close"), [0, null]);
assert.ok((await logged("stopped")).hits >= segments);
console.log("interoperates");
process.exit(0);
