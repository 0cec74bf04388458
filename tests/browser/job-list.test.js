// The job list and the header say whose scan a job is.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { startBrowser, startService, watchedPage } from "./harness.js";

const FORK = "1 3 0 0 0 2 -1\n2 3 0 0 10 2 1\n3 3 -6 -1 18 1 2\n4 3 7 2 17 1.2 2\n";
const NAMES = ["<b>Müller 50%.swc", "other.swc"];
const faults = [];
let browser, service, page, first, edited;

async function finished(origin, path, init) {
  const { id } = await (await fetch(origin + path, { method: "POST", ...init })).json();
  return (await fetch(`${origin}/v1/jobs/${id}?wait=60`)).json();
}

function mapFile(origin, name) {
  const body = new FormData();
  body.append("file", new Blob([FORK]), name);
  return finished(origin, "/v1/jobs", { body });
}

const post = (path, content) =>
  finished(service.origin, path, { headers: { "Content-Type": "application/json" }, body: JSON.stringify(content) });

/** Waits until the list has exactly these names. */
const listed = (names) =>
  page.waitForFunction(
    (names) => [...document.querySelectorAll(".jobs strong")].map((name) => name.textContent).join() === names.join(),
    names,
  );

before(async () => {
  [browser, service] = await Promise.all([startBrowser(), startService()]);
  first = await mapFile(service.origin, NAMES[0]);
  await mapFile(service.origin, NAMES[1]);
  edited = await post(`/v1/jobs/${first.id}/edits`, { edits: [{ action: "remove", at: [7, 2, 17] }] });
  page = await watchedPage(browser, service.origin, faults);
});

after(() => Promise.all([browser?.close(), service?.stop()]));

test("the list marks an edited job, and is searched as one types", async () => {
  await page.goto(service.origin);
  await listed([NAMES[0], NAMES[1], NAMES[0]]);
  const rows = await page.locator(".jobs li").allTextContents();
  assert.deepEqual(
    rows.map((row) => row.includes("Edited")),
    [true, false, false],
  );
  const box = page.getByRole("searchbox");
  await box.fill("nobody");
  await page.getByText("No scan matches").waitFor();
  await box.fill("50% MÜLL");
  await listed([NAMES[0], NAMES[0]]);
  await box.fill(edited.id);
  await listed([NAMES[0]]);
});

test("the header names the scan and the job, also in print", async () => {
  await page.locator(".jobs a").click();
  await page.emulateMedia({ media: "print" });
  for (const text of [NAMES[0], edited.id]) await page.locator(".bar").getByText(text).waitFor();
  await page.emulateMedia({ media: "screen" });
  await page.getByRole("link", { name: "Scans" }).click();
  assert.equal(await page.getByRole("searchbox").inputValue(), edited.id);
  assert.ok(!(await page.locator(".bar").textContent()).includes(edited.id));
});

test("a run whose edit is refused can be repeated without its edits", async () => {
  const options = { edits: [{ action: "cut", at: [500, 0, 0] }] };
  const refused = await post("/v1/jobs", { kind: "map", inputs: first.inputs, options });
  await page.goto(`${service.origin}/#/jobs/${refused.id}`);
  await page.getByRole("button", { name: "Run it without the edits" }).click();
  await page.waitForURL((url) => !url.hash.includes(refused.id));
  const [again] = (await (await fetch(`${service.origin}/v1/jobs?limit=1`)).json()).items;
  assert.deepEqual([again.inputs, again.options], [first.inputs, first.options]);
  assert.deepEqual(faults, []);
});

test("a service that hides identities shows no file's name", async (context) => {
  const hiding = await startService("--hide-identity");
  context.after(hiding.stop);
  const job = await mapFile(hiding.origin, NAMES[0]);
  page = await watchedPage(browser, hiding.origin, faults);
  await page.goto(hiding.origin);
  await listed(["Unnamed scan"]);
  assert.ok((await page.locator(".jobs li").textContent()).includes(job.id));
  assert.deepEqual(faults, []);
});
