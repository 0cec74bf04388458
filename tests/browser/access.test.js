// Signing in to the viewer, and what the pages of other sites can do.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { request as forward } from "node:http";
import { after, afterEach, before, test } from "node:test";
import { startBrowser, startConfiguredService, startSite } from "./harness.js";
import { startProvider } from "./provider.js";

const TREE = "1 1 0 0 0 1 -1\n2 1 0 0 10 1 1\n3 1 5 0 18 1 2\n4 1 -5 0 18 1 2\n";
const TREE_FILE = { name: "tree.swc", mimeType: "text/plain", buffer: Buffer.from(TREE) };
const [running, faults] = [[], []];
let browser, provider, service, proxy, listed, link;

const keyEntry = (key, name, rights) => `
  [[keys]]
  name = "${name}"
  sha256 = "${createHash("sha256").update(key).digest("hex")}"
  rights = ${JSON.stringify(rights)}
`;
const named = (page, role, name) => page.getByRole(role, { name, exact: true });
const emptyPage = (_, response) => response.writeHead(200, { "Content-Type": "text/html" }).end("<body></body>");

/** One bright vessel in a small cube of 1 mm voxels, as NRRD. */
function tubeScan(side = 32) {
  const values = Array.from({ length: side ** 3 }, (_, at) => {
    const distance = Math.hypot((at % side) - side / 2, (Math.floor(at / side) % side) - side / 2);
    return Math.round(100 + 900 * Math.min(1, Math.max(0, 3 - distance)) + 10 * Math.sin(at * at));
  });
  const header = `NRRD0004\ntype: short\ndimension: 3\nspace: LPS\nspace directions: (1,0,0) (0,1,0) (0,0,1)
sizes: ${side} ${side} ${side}\nencoding: ascii\n\n`;
  return { name: "scan.nrrd", mimeType: "text/plain", buffer: Buffer.from(header + values.join(" ")) };
}

async function started(starting) {
  running.push(await starting);
  return running.at(-1);
}

/** With cookies of its own, and without WebGL, which is slow in software. */
async function open(address) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.addInitScript(() => {
    const usual = HTMLCanvasElement.prototype.getContext;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind === "webgl2" ? null : usual.call(this, kind, ...rest);
    };
  });
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
  await page.goto(address);
  return page;
}

async function enterKey(page, key) {
  await page.getByLabel("API key").fill(key);
  await named(page, "button", "Sign in with the key").click();
}

async function signedIn(key, address = proxy.origin) {
  const page = await open(address);
  await enterKey(page, key);
  await named(page, "button", "Sign out").waitFor();
  return page;
}

before(async () => {
  [provider, listed] = [await started(startProvider()), await started(startSite(emptyPage))];
  // The configuration names the viewer's address, and the service has its port only later.
  proxy = await started(
    startSite((request, response) => {
      const onward = forward(service.origin + request.url, { method: request.method, headers: request.headers });
      onward.on("response", (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)));
      request.pipe(onward).on("error", () => response.destroy());
    }),
  );
  const keys = keyEntry("ann-writes", "ann", ["read", "write"]) + keyEntry("ann-reads", "ann", ["read"]);
  const access = `access.cors_origins = ["${listed.origin}"]`;
  service = await started(startConfiguredService(access + keys + provider.config(proxy.origin)));
  browser = await startBrowser();
});
after(() => Promise.all([browser?.close(), ...running.map((each) => each.stop())]));
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  assert.deepEqual(faults.splice(0), []);
});

test("a key signs in, is kept nowhere, and starts urgent jobs from either form", async () => {
  const page = await open(proxy.origin);
  await enterKey(page, "wrong");
  await page.getByRole("alert").waitFor();
  await enterKey(page, " ann-writes ");
  await page.locator("#caller").getByText("ann", { exact: true }).waitFor();
  const kept = [await page.context().storageState(), await page.evaluate(() => ({ ...sessionStorage }))];
  assert.doesNotMatch(JSON.stringify(kept), /ann-writes/);
  assert.equal(await page.evaluate(() => document.cookie), "");

  await page.getByLabel("Urgent").check();
  await page.setInputFiles("#files", tubeScan());
  await page.locator(".map-page").waitFor();
  link = page.url().split("?")[0];
  // A surface of a tree fails at once, which is enough for the list.
  for (const isUrgent of [true, false]) {
    await named(page, "link", "Scans").click();
    await named(page, "button", "Surface").click();
    await page.setInputFiles("input[name=input]", TREE_FILE);
    await page.getByLabel("Urgent").setChecked(isUrgent);
    await named(page, "button", "Make the surface").click();
    await page.waitForURL(/jobs/);
  }
  await named(page, "link", "Scans").click();
  await page.locator(".jobs li").first().waitFor();
  const rows = await page.locator(".jobs li").allTextContents();
  assert.deepEqual(
    rows.map((row) => row.includes("Urgent")),
    [false, true, true],
  );
});

// Signing in loads the page a second time, from the browser's cache.
test("a link survives signing in, and its pictures and downloads come under the cookie", async () => {
  const page = await signedIn("ann-writes", `${link}?to=5`);
  await page.locator("#map-pane #branches").waitFor({ state: "attached" });
  await page.waitForFunction(() => document.querySelector(".map-page img")?.naturalWidth > 0);
  assert.equal(await page.getByRole("alert").count(), 0);
  await page.getByText("Downloads").click();
  const [download] = await Promise.all([page.waitForEvent("download"), named(page, "link", "tree.json").click()]);
  assert.ok(JSON.parse(readFileSync(await download.path())).nodes.length > 5);
});

test("a caller who may only read is offered no change", async () => {
  for (const [key, offered] of [
    ["ann-writes", true],
    ["ann-reads", false],
  ]) {
    const page = await signedIn(key, link);
    await page.locator(".map-page").waitFor();
    assert.equal((await page.locator("#rerun-card button").count()) > 0, offered);
    await named(page, "link", "Scans").click();
    await page.locator(".jobs li").first().waitFor();
    assert.equal((await page.locator("main :is(button, input:not([type=search]))").count()) > 0, offered);
  }
});

test("the provider signs in and leads back to the link, and signing out ends the session", async () => {
  provider.idClaims = { sub: "<b>Zoë</b>", realm: { roles: ["it"] } };
  const page = await open(link);
  await named(page, "link", "Sign in with your hospital account").click();
  await named(page, "button", "Continue").click();
  await page.locator(".map-page").waitFor();
  assert.ok(page.url().startsWith(link));
  assert.equal(await page.locator("#caller span").textContent(), "<b>Zoë</b>");

  const [cookie, ...others] = await page.context().cookies();
  const list = () => fetch(`${service.origin}/v1/jobs`, { headers: { Cookie: `${cookie.name}=${cookie.value}` } });
  assert.deepEqual([(await list()).status, others], [200, []]);
  await named(page, "button", "Sign out").click();
  await page.getByLabel("API key").waitFor();
  assert.deepEqual([(await list()).status, await page.context().cookies()], [401, []]);
});

test("a session that has ended brings the sign-in back", async () => {
  // This page asks for nothing more, so the request that is refused is the link's.
  const page = await signedIn("ann-reads", `${proxy.origin}/#/jobs/absent`);
  await page.getByText("This page cannot be shown").waitFor();
  await page.context().clearCookies();
  await page.evaluate((link) => void setTimeout(() => location.assign(link)), link);
  await enterKey(page, "ann-reads");
  await page.locator(".map-page").waitFor();
});

test("the API's browser works under its content policy", async () => {
  const page = await open(`${proxy.origin}/docs/`);
  await page.locator('[data-path="/healthz"]').click();
  await named(page, "button", "Try it out").click();
  await named(page, "button", "Execute").click();
  await page.locator(".live-responses-table .response-col_status", { hasText: "200" }).waitFor();
});

/** What a page of `site` gets from the service at `origin`, and how many jobs it starts. */
async function reach(site, origin, page) {
  const headers = { Authorization: "Bearer ann-writes" };
  const jobs = async () => (await (await fetch(`${origin}/v1/jobs`, { headers })).json()).items;
  const earlier = await jobs();
  await page.goto(site);
  const got = await page.evaluate(
    async ([origin, job, tree]) => {
      const outcome = (target, event) =>
        new Promise((resolve) => {
          target.addEventListener(event, () => resolve(true));
          target.addEventListener("error", () => resolve(false));
        });
      const picture = (crossOrigin) =>
        outcome(Object.assign(new Image(), { crossOrigin, src: origin + job.results["map.png"] }), "load");
      const body = new FormData();
      body.append("file", new Blob([tree]), "tree.swc");
      await fetch(`${origin}/v1/jobs`, { method: "POST", body, credentials: "include" }).catch(() => {});
      return {
        list: await fetch(`${origin}/v1/jobs`).then(
          ({ ok }) => ok,
          () => false,
        ),
        picture: (await picture(null)) || (await picture("anonymous")),
        socket: await outcome(new WebSocket(`${origin.replace("http", "ws")}/v1/jobs/${job.id}/live`), "open"),
      };
    },
    [origin, earlier.at(-1), TREE],
  );
  await page.setContent(`<form method="post" enctype="multipart/form-data" action="${origin}/v1/jobs">
    <input type="file" name="file"><button>Send</button></form>`);
  await page.setInputFiles("input", TREE_FILE);
  await Promise.all([page.waitForURL(`${origin}/v1/jobs`), page.getByText("Send").click()]);
  return { ...got, started: (await jobs()).length - earlier.length };
}

const NOTHING = { list: false, picture: false, socket: false, started: 0 };

test("without access control nobody signs in, and only a listed site's pages get through", async () => {
  const { origin } = await started(startConfiguredService(`access.cors_origins = ["${listed.origin}"]`));
  const page = await open(origin);
  await page.getByText("No scans yet").waitFor();
  assert.equal(await named(page, "button", "Sign out").count(), 0);
  await page.setInputFiles("#files", TREE_FILE);
  await page.locator(".map-page").waitFor();

  for (const host of ["127.0.0.1", "localhost"]) {
    const foreign = await started(startSite(emptyPage, host));
    assert.deepEqual(await reach(foreign.origin, origin, page), NOTHING, host);
  }
  assert.deepEqual(await reach(listed.origin, origin, page), { list: true, picture: true, socket: true, started: 2 });
});

test("a listed site needs a token of its own, and gets nothing by the viewer's cookie", async () => {
  const page = await signedIn("ann-writes", service.origin);
  assert.deepEqual(await reach(listed.origin, service.origin, page), NOTHING);
  await page.goto(listed.origin);
  const list = async (origin) =>
    (await fetch(`${origin}/v1/jobs`, { headers: { Authorization: "Bearer ann-reads" } })).status;
  assert.equal(await page.evaluate(list, service.origin), 200);
});
