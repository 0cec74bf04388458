// An identity provider's tokens and its way of signing in, without a browser.

import assert from "node:assert/strict";
import { createHmac } from "node:crypto";
import { after, before, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { startConfiguredService } from "./harness.js";
import { AUDIENCE, encode, newKey, secondsFromNow, startProvider } from "./provider.js";

const VIEWER = "https://maps.example";
const MANUAL = { redirect: "manual" };
const running = [];
let provider, service;

async function startBoth(options) {
  const provider = await startProvider(options);
  running.push(provider);
  const service = await startConfiguredService(provider.config(VIEWER));
  running.push(service);
  return { provider, service };
}

const call = (token, path = "/v1/jobs", init = {}, { origin } = service) =>
  fetch(origin + path, { ...init, headers: { Authorization: `Bearer ${token}` } });
const withRoles = (sub, roles) => provider.token({ sub, realm: { roles } });
const cookieOf = (response) => response.headers.getSetCookie()[0];

/** The service asks its provider only every few seconds. */
async function untilAccepted(request) {
  while ((await request()).status !== 200) await setTimeout(250);
}

/** Goes to the provider as a browser would, and returns what that brings back. */
async function visitProvider({ origin } = service) {
  const away = await fetch(`${origin}/auth/login`, MANUAL);
  const back = await fetch(away.headers.get("Location"), { ...MANUAL, method: "POST" });
  return { address: back.headers.get("Location").replace(VIEWER, origin), cookie: cookieOf(away).split(";")[0] };
}

const comeBack = ({ address, cookie }) => fetch(address, { ...MANUAL, headers: { Cookie: cookie } });

before(async () => {
  ({ provider, service } = await startBoth());
  provider.keys.push(...["RS256", "PS256", "EdDSA"].map(newKey));
});
after(() => Promise.all(running.map((each) => each.stop())));

test("tokens of each algorithm are accepted, with or without their key's id", async () => {
  for (const key of provider.keys) {
    assert.equal((await call(provider.token({}, key))).status, 200, key.alg);
    assert.equal((await call(provider.token({}, { ...key, kid: undefined }))).status, 200, key.alg);
  }
  assert.equal((await call(provider.token({ aud: ["another", AUDIENCE] }))).status, 200);
});

test("roles give rights and groups, and a job is its maker's", async () => {
  const body = new FormData();
  body.append("file", new Blob(["1 1 0 0 0 1 -1\n2 1 0 0 10 1 1\n"]), "tree.swc");
  const post = { method: "POST", body };
  const job = await (await call(withRoles("ann", ["doctor"]), "/v1/jobs", post)).json();
  assert.equal(job.owner, "user:ann");
  assert.equal((await call(withRoles("ann", ["radiology"]), "/v1/jobs", post)).status, 403);

  const paths = ["/v1/jobs", `/v1/jobs/${job.id}`, "/v1/remotes", "/v1/audit"];
  for (const [name, roles, expected] of [
    ["ann", ["doctor"], [200, 200, 403, 403]],
    ["bob", ["porter", "doctor"], [200, 404, 403, 403]],
    ["bob", "doctor radiology", [200, 404, 200, 403]],
    ["bob", ["it"], [200, 200, 200, 200]],
    ["ann", ["porter"], [403, 403, 403, 403]],
    ["ann", undefined, [403, 403, 403, 403]],
  ]) {
    const statuses = await Promise.all(paths.map(async (path) => (await call(withRoles(name, roles), path)).status));
    assert.deepEqual(statuses, expected, `${name} as ${roles}`);
  }
});

test("the viewer is told what to offer", async () => {
  const caller = async (role) => (await (await call(withRoles("ann", [role]), "/auth/session")).json()).caller;
  assert.deepEqual(await caller("doctor"), { name: "user:ann", may_write: true, may_reach_pacs: false });
  assert.deepEqual(await caller("radiology"), { name: "user:ann", may_write: false, may_reach_pacs: true });
});

test("a token with any fault is refused, and told why", async () => {
  const rsa = provider.keys[1];
  const [header, claims, signature] = provider.token({}, rsa).split(".");
  const hashed = `${encode({ alg: "HS256", kid: rsa.kid })}.${claims}`;
  const hash = createHmac("sha256", rsa.publicKey.export({ type: "spki", format: "pem" })).update(hashed);
  for (const [token, why] of [
    [provider.token({ exp: secondsFromNow(-3600) }), /has expired/],
    [provider.token({ nbf: secondsFromNow(3600) }), /not valid yet/],
    [provider.token({ iss: "https://other.example" }), /another issuer/],
    [provider.token({ aud: "angiomap-viewer" }), /another audience/],
    ...["exp", "iss", "aud"].map((name) => [provider.token({ [name]: undefined }), /lacks `exp`, `iss` or `aud`/]),
    [provider.token({ sub: "" }), /names its user/],
    [`${encode({ alg: "none" })}.${claims}.`, /not a signed JWT/],
    [`${header}.${claims}.`, /not signed by the provider/],
    [`${hashed}.${hash.digest("base64url")}`, /not signed by the provider/],
    [`${header}.${withRoles("ann", ["it"]).split(".")[1]}.${signature}`, /not signed by the provider/],
    [provider.token({}, newKey("ES256")), /not signed by the provider/],
    [provider.token({}, { ...newKey("ES256"), kid: provider.keys[0].kid }), /not signed by the provider/],
  ]) {
    const response = await call(token);
    assert.equal(response.status, 401, String(why));
    assert.match((await response.json()).detail, why);
  }
});

test("signing in gives a secure cookie, only to the browser that began it", async () => {
  const [own, other] = [await visitProvider(), await visitProvider()];
  assert.equal((await comeBack({ ...own, cookie: other.cookie })).status, 401);
  assert.equal((await comeBack({ ...own, cookie: "" })).status, 401);
  const cookie = cookieOf(await comeBack(own));
  assert.match(cookie, /; HttpOnly; SameSite=Strict; Secure$/);
  const list = await fetch(`${service.origin}/v1/jobs`, { headers: { Cookie: cookie.split(";")[0] } });
  assert.equal(list.status, 200);

  for (provider.idClaims of [{ nonce: "of another attempt" }, { aud: AUDIENCE }]) {
    const refused = await comeBack(await visitProvider());
    assert.deepEqual([refused.status, cookieOf(refused)], [401, undefined]);
  }
});

test("a provider may want the client's secret by basic authentication", async () => {
  const { service } = await startBoth({ secretMethod: "client_secret_basic" });
  assert.equal((await comeBack(await visitProvider(service))).status, 303);
});

test("a new key is picked up, and the one that it replaces is dropped", { timeout: 120_000 }, async () => {
  const old = provider.token({});
  provider.keys = [newKey("ES256")];
  await untilAccepted(() => call(provider.token({})));
  assert.equal((await call(old)).status, 401);
});

test("a provider that is away gives 503, unless its keys are known", { timeout: 120_000 }, async () => {
  const { provider, service } = await startBoth();
  const list = () => call(provider.token({}), "/v1/jobs", {}, service);
  provider.isAway = true;
  for (const response of [await list(), await fetch(`${service.origin}/auth/login`, MANUAL)]) {
    assert.deepEqual([response.status, (await response.json()).code], [503, "provider_unavailable"]);
  }
  provider.isAway = false;
  await untilAccepted(list);
  provider.isAway = true;
  assert.equal((await list()).status, 200);
});
