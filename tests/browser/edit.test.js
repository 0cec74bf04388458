// Checking and correcting a map, with real clicks. Each test starts from the unedited job of a scan with known faults.

import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";
import * as scan from "./drawn-scan.js";
import { startBrowser, startService, watchedPage } from "./harness.js";

const faults = [];
let service, browser, page, original;

const api = async (path, from = service) => (await fetch(from.origin + path)).json();
const distance = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));
const press = (name) => page.getByRole("button", { name, exact: true }).click();
const jobInAddress = () => page.url().match(/jobs\/([\w-]+)/)[1];
const setting = (name) => new URLSearchParams(page.url().split("?")[1]).get(name);
const jobCount = async () => (await api("/v1/jobs?limit=100")).items.length;
const status = () => page.locator(".status-line").textContent();
const frame = () =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

async function settled() {
  await page.locator("#map-pane #branches").waitFor({ state: "attached", timeout: 120_000 });
  await frame();
  await page.waitForFunction(() => !document.querySelector("[aria-busy], .model.outdated"));
  await frame();
}

/** The results of the job on the page. */
async function shown() {
  await settled();
  const job = await api(`/v1/jobs/${jobInAddress()}`);
  const names = ["tree", "map", "findings", "review"];
  const [tree, map, findings, review] = await Promise.all(
    names.map((name) => job.results[`${name}.json`] && api(job.results[`${name}.json`])),
  );
  const nodeAt = (position) =>
    tree.nodes
      .filter((node) => distance(node.position, position) < 1)
      .sort((a, b) => distance(a.position, position) - distance(b.position, position))[0];
  const rootOf = (node) => (node.parent === null ? node.id : rootOf(tree.nodes[node.parent]));
  const areJoined = (a, b) => rootOf(nodeAt(a)) === rootOf(nodeAt(b));
  return { job, tree, map, findings, review, nodeAt, areJoined };
}

/** Does something that leads to another job, and gives that job's results. */
async function next(action) {
  const id = jobInAddress();
  await action();
  const refusal = page.locator(".status-line [role=alert]");
  await page.locator(`.map-page:not([data-job="${id}"])`).or(refusal).first().waitFor({ timeout: 120_000 });
  assert.deepEqual(await refusal.allTextContents(), []);
  return shown();
}

/** Opens a new job with the same input, so that it has no children yet. */
async function openOriginal(settings = "task=check") {
  const body = JSON.stringify({ kind: "map", inputs: original.inputs });
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body };
  const { id } = await (await fetch(`${service.origin}/v1/jobs`, post)).json();
  await page.goto("about:blank");
  await page.goto(`${service.origin}/#/jobs/${id}?${settings}`);
  return shown();
}

/** Clicks the coronal slice, on which the patient's left is to the right and the head is up. */
async function clickSlice(position) {
  await page.locator(".slices").getByRole("button", { name: "Fit" }).click();
  await settled();
  const { x, y, width, height } = await page.locator("[data-plane=coronal] .slice-stage").boundingBox();
  const scale = Math.min(width / scan.SIDES[0], height / scan.SIDES[2]);
  const [right, up] = [0, 2].map((axis) => (position[axis] - scan.MIDDLE[axis]) * scale);
  await page.mouse.click(x + width / 2 + right, y + height / 2 - up);
  await cursorNear(position);
}

const cursorNear = (position) =>
  page.waitForURL(() => distance(setting("cursor")?.split(",") ?? [Infinity], position) < 0.7);

function onMap({ map, nodeAt }, position) {
  return page.locator("#map-pane #map").evaluate((group, [x, y]) => {
    const point = new DOMPoint(x, y).matrixTransform(group.getScreenCTM());
    return [point.x, point.y];
  }, map.positions[nodeAt(position).id]);
}

const clickMap = async (results, position) => page.mouse.click(...(await onMap(results, position)));

async function useOnSlice(tool, position) {
  await page.getByRole("group", { name: "Edit" }).getByRole("button", { name: tool }).click();
  await clickSlice(position);
}

before(async () => {
  service = await startService();
  browser = await startBrowser();
  page = await watchedPage(browser, service.origin, faults, { viewport: { width: 1280, height: 720 } });
  await page.goto(service.origin);
  await page.setInputFiles("#files", scan.drawScan());
  original = (await shown()).job;
});
after(() => Promise.all([browser?.close(), service?.stop()]));
afterEach(() => assert.deepEqual(faults.splice(0), []));

test("a false bridge is cut, a vessel added and a sac measured; all is undone, redone and printed", async () => {
  const first = await openOriginal("");
  assert.ok(first.areJoined(scan.VEIN, scan.LEFT_ARM), "the bridge was traced");
  assert.deepEqual([first.nodeAt(scan.FAINT_BRANCH), first.findings.aneurysms], [undefined, []]);
  assert.ok(await page.getByRole("button", { name: "Undo" }).isDisabled());

  const cut = await next(() => useOnSlice("Cut", scan.BRIDGE));
  assert.equal(cut.job.parent, first.job.id);
  assert.ok(!cut.areJoined(scan.VEIN, scan.LEFT_ARM) && cut.areJoined(scan.RIGHT_ARM, scan.LEFT_ARM));
  await page.getByText(`Job ${cut.job.id}`).waitFor();

  const added = await next(() => useOnSlice("Add", scan.FAINT_BRANCH));
  assert.ok(added.areJoined(scan.FAINT_BRANCH, scan.RIGHT_ARM));

  const measured = await next(() => useOnSlice("Measure sac", scan.DOME));
  const [sac] = measured.findings.aneurysms;
  assert.ok(distance(sac.dome_centre, scan.DOME) < 2.5, `the dome is at ${sac.dome_centre}`);
  assert.match(await status(), new RegExp(`A1 has a dome of ${sac.dome_diameter.toFixed(1)} mm`));
  assert.deepEqual(
    measured.tree.edits.map(({ action }) => action),
    ["cut", "add", "aneurysm"],
  );
  assert.equal(await page.locator("#edits-card .entry").count(), 3);
  await page.getByText("Edited by a person · 3 edits").waitFor();

  const jobs = await jobCount();
  assert.equal((await next(() => press("Undo"))).job.id, added.job.id);
  assert.equal(await page.locator("#findings-card .entry").count(), 0);
  assert.equal((await next(() => page.keyboard.press("Control+z"))).job.id, cut.job.id);
  await page.evaluate(() => sessionStorage.clear());
  await page.reload();
  await settled();
  assert.equal((await next(() => press("Redo"))).job.id, added.job.id);
  assert.equal((await next(() => page.keyboard.press("Control+Shift+z"))).job.id, measured.job.id);
  assert.ok(await page.getByRole("button", { name: "Redo" }).isDisabled());
  assert.equal(await jobCount(), jobs);

  await page.locator("#task-plan").click();
  await settled();
  await clickMap(measured, scan.FAINT_BRANCH);
  const [printed] = await Promise.all([
    page.waitForEvent("popup"),
    page.getByRole("link", { name: "Print plan" }).click(),
  ]);
  await printed.waitForLoadState();
  const text = await printed.evaluate(() => document.documentElement.textContent);
  for (const words of [measured.job.id, "drawn.nrrd"]) assert.ok(text.includes(words), `the plan lacks ${words}`);
  assert.match(text, /edited/i);
  await printed.close();
});

test("one cursor moves in the slices, the map, the model and along the route", async () => {
  const results = await openOriginal();
  await clickSlice(scan.RIGHT_ARM);
  const { x, y, width, height } = await page.locator("#map-pane .shared-cursor").boundingBox();
  assert.ok(distance([x + width / 2, y + height / 2], await onMap(results, scan.RIGHT_ARM)) < 4);
  assert.equal(await page.locator("#model-pane .shared-cursor").count(), 1);
  await clickSlice(scan.EMPTY);
  assert.equal(await page.locator("#map-pane .shared-cursor").count(), 0);

  await clickMap(results, scan.LEFT_ARM);
  await cursorNear(scan.LEFT_ARM);
  assert.equal(setting("to"), null, "checking plans no route");
  await page.locator("#task-plan").click();
  await press("Route to the cursor");
  await settled();
  await page.locator(".track").click();
  await page.waitForURL(/at=/);
  await cursorNear(results.tree.nodes[setting("at")].position);

  await page.locator("#task-check").click();
  await clickSlice(scan.at(45, 40));
  assert.ok(distance(results.tree.nodes[setting("at")].position, scan.at(45, 40)) < 1);
});

test("a branch is shown before it is removed, and the view and the route outlast the edit", async () => {
  const first = await openOriginal("task=plan");
  await clickMap(first, scan.LEFT_ARM);
  await page.getByRole("button", { name: "Lateral" }).click();
  await page.locator("#map-pane .stage").press("-");
  await page.getByText("Downloads").click();
  const turned = page.waitForResponse(/reformat\.png.*level=400&window=900/);
  await page.getByLabel("Reformat's level").fill("400");
  await page.getByLabel("Reformat's width").fill("900");
  await page.getByLabel("Reformat's width").blur();
  assert.equal((await turned).status(), 200);
  await settled();
  const [place, model] = [await onMap(first, scan.at(32, 18)), await page.locator(".angles").textContent()];

  await press("Remove");
  await clickMap(first, scan.RIGHT_ARM);
  const doomed = first.tree.branches.find(({ nodes }) => nodes.includes(first.nodeAt(scan.RIGHT_ARM).id));
  assert.match(await status(), new RegExp(`^${doomed.length.toFixed(0)} mm of vessel in 1 branch would go`));
  assert.equal((await page.locator("#model-pane .removal").getAttribute("d")).split(" ").length, doomed.nodes.length);
  const removed = await next(() => press("Remove it"));
  assert.equal(removed.nodeAt(scan.RIGHT_ARM), undefined);
  assert.ok(removed.areJoined(scan.VEIN, scan.LEFT_ARM));

  assert.ok(distance(removed.tree.nodes[setting("to")].position, scan.LEFT_ARM) < 1);
  assert.deepEqual([setting("window"), await page.locator(".angles").textContent()], ["400,900", model]);
  assert.ok(distance(place, await onMap(removed, scan.at(32, 18))) < 25, "the map stays where it was");
  assert.ok(await page.getByRole("link", { name: "tree.json" }).isVisible());

  await press("Remove");
  await clickMap(removed, scan.LEFT_ARM);
  await next(() => page.keyboard.press("Delete"));
  assert.equal(setting("to"), null);
  assert.match(await status(), /The route's target is gone/);
});

test("the reformat's window can be typed before and after its first picture has come", async () => {
  const [level, width] = ["level", "width"].map((name) => page.getByLabel(`Reformat's ${name}`));
  async function type(values) {
    await level.fill(values[0]);
    await width.fill(values[1]);
    await width.blur();
    await page.waitForURL(() => setting("window") === values.join());
  }
  const results = await openOriginal("task=plan");
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route(/reformat\.png/, (route) => held.then(() => route.fallback()));
  await clickMap(results, scan.LEFT_ARM);
  await type(["400", "900"]);
  release();
  await settled();
  await page.unrouteAll();
  await press("Reset the reformat's window");
  await settled();
  assert.deepEqual([await level.inputValue(), await width.inputValue()], ["", ""]);
  await type(["300", "700"]);
});

test("two clicks connect, and a finding is dismissed on the map", async () => {
  await openOriginal();
  await next(() => useOnSlice("Cut", scan.BRIDGE));
  await useOnSlice("Connect", scan.at(45, 48));
  await page.getByText("Now click the second").waitFor();
  assert.ok((await next(() => clickSlice(scan.at(59, 48)))).areJoined(scan.VEIN, scan.LEFT_ARM));

  const { findings } = await next(() => useOnSlice("Measure sac", scan.DOME));
  await page.getByRole("group", { name: "Edit" }).getByRole("button", { name: "Dismiss" }).click();
  const { x, y, width, height } = await page.locator("#map-pane .pin.finding circle").boundingBox();
  const dismissed = await next(() => page.mouse.click(x + width / 2, y + height / 2));
  assert.deepEqual(dismissed.findings.aneurysms, []);
  assert.deepEqual(dismissed.tree.edits.at(-1), { action: "dismiss", at: findings.aneurysms[0].dome_centre });
});

test("the review shows each place, fixes one with a click, and goes on where it was", async () => {
  const first = await openOriginal();
  const { places } = first.review;
  assert.ok(places.length === 2 && first.areJoined(scan.FRAGMENT, scan.RIGHT_ARM));
  await press("Start the review");
  await page.keyboard.press("j");
  await cursorNear(places[1].position);
  await page.keyboard.press("k");
  await cursorNear(places[0].position);
  await page.getByText(places[0].reason).waitFor();

  const fixed = await next(() => press("Cut here"));
  assert.deepEqual(fixed.tree.edits, places[0].fix);
  assert.ok(!fixed.areJoined(scan.FRAGMENT, scan.RIGHT_ARM));
  await cursorNear(places[0].position);
  await press("Go on");
  const following = places[1];
  await cursorNear(following.position);

  const accepted = await next(() => press("Looks right"));
  assert.deepEqual(accepted.tree.edits.at(-1), { action: "dismiss", at: following.position });
  assert.deepEqual(accepted.review.places, []);
  await next(() => press("Undo"));
  await page.getByText(following.reason).waitFor();
});

test("a piece that was left out is drawn in 3D, and added by a click on it", async () => {
  // The tracer sees nothing of the faint branch, so its part is played here.
  const points = [scan.at(14, 48.5), scan.FAINT_BRANCH, scan.at(6, 53.5)];
  const places = [{ kind: "left_out", position: points[0], reason: "", points, fix: [] }];
  await page.route("**/review.json", (route) => route.fulfill({ json: { places } }), { times: 1 });
  await openOriginal();
  await press("AP");
  await frame();
  const line = page.locator("#model-pane .left-out");
  assert.equal(await line.getAttribute("d"), "");
  await page.getByLabel("Show left-out pieces in 3D").check();
  await press("Add");
  const pixel = await line.evaluate((path) => {
    const { x, y } = path.getPointAtLength(path.getTotalLength() / 2).matrixTransform(path.getScreenCTM());
    return [x, y];
  });
  assert.ok((await next(() => page.mouse.click(...pixel))).areJoined(scan.FAINT_BRANCH, scan.RIGHT_ARM));
});

test("a refused or cancelled edit changes nothing, and leaves no job", async () => {
  const { job } = await openOriginal();
  const jobs = await jobCount();
  await useOnSlice("Add", scan.EMPTY);
  assert.match(await page.getByRole("alert").textContent(), /^Nothing was changed: the image shows no vessel there/);
  assert.deepEqual([jobInAddress(), await jobCount()], [job.id, jobs]);

  // The edit is never seen to end.
  await page.route(/\?wait=/, () => {});
  await useOnSlice("Cut", scan.BRIDGE);
  await page.getByText("Cutting the vessel").waitFor();
  assert.ok(await page.locator("#map-pane #branches").isVisible());
  await press("Cancel");
  await settled();
  await page.unrouteAll();
  assert.deepEqual([jobInAddress(), await jobCount()], [job.id, jobs]);
});

test("an edit's own warning is shown, and a caller who may only read can review but not edit", async () => {
  await openOriginal();
  await page.route(/\?wait=/, async (route) => {
    const job = await (await route.fetch()).json();
    await route.fulfill({ json: { ...job, warnings: ["edit 1: mind <b>this", "not of an edit"] } });
  });
  const { job } = await next(() => useOnSlice("Cut", scan.BRIDGE));
  assert.deepEqual((await page.locator(".status-line p").allTextContents()).slice(1), ["Mind <b>this"]);

  const caller = { name: "reader", may_write: false, may_reach_pacs: false };
  await page.route("**/auth/session", (route) => route.fulfill({ json: { controlled: false, caller } }));
  await page.reload();
  await press("Start the review");
  for (const key of ["f", "d", "Control+z"]) await page.keyboard.press(key);
  await settled();
  await page.unrouteAll();
  assert.equal(jobInAddress(), job.id);
  assert.equal(await page.locator(".map-toolbar .tools, .verdicts button, #region-card").count(), 0);
  assert.equal(await page.locator("#edits-card .entry").count(), 1);
});

test("undo makes the job before an edit again if that was deleted", async () => {
  const first = await openOriginal();
  const cut = await next(() => useOnSlice("Cut", scan.BRIDGE));
  await fetch(`${service.origin}/v1/jobs/${first.job.id}`, { method: "DELETE" });
  assert.deepEqual((await next(() => press("Undo"))).tree, first.tree);
  assert.match(faults.splice(0).join(), /^[^,]*404[^,]*$/, "the browser logs the one job that was not found");
  assert.equal((await next(() => page.keyboard.press("Control+y"))).job.id, cut.job.id);
});

test("the feeders of a sphere about the cursor are listed, and lead to routes", async () => {
  const { job } = await openOriginal();
  await clickSlice(scan.at(32, 40));
  await page.locator("#task-plan").click();
  await page.getByText("Feeders of a lesion").click();
  await page.getByLabel("Lesion's radius").fill("9");
  await press("Find around the cursor");
  await page.getByText("No traced vessel runs into this sphere").waitFor();
  await page.getByLabel("Margin").fill("5");
  await page.waitForURL(/margin=5/);
  await settled();
  const { feeders } = await api(`/v1/jobs/${job.id}/feeders?centre=${setting("lesion")}&radius=9&margin=5`);
  assert.ok(feeders.length >= 2);
  assert.equal(await page.locator("#map-pane .pin.feeder").count(), feeders.length);
  await page.getByRole("button", { name: "F2 ·" }).click();
  await page.waitForURL(() => setting("to") === String(feeders[1].node));
});

test("a box and a seed are set at the cursor, and make a new job", async () => {
  await openOriginal();
  await page.getByText("Box and seeds").click();
  await clickSlice(scan.RIGHT_ARM);
  await press("Add a seed at the cursor");
  await clickSlice(scan.at(10, 4));
  await press("First corner");
  await clickSlice(scan.at(38, 62));
  await press("Opposite corner");
  await page.getByText("The box is flat").waitFor();
  const run = page.getByRole("button", { name: "Run with this box" });
  assert.ok(await run.isDisabled());

  const coronal = page.locator("[data-plane=coronal] .slice-stage");
  await coronal.press("PageDown");
  await press("Opposite corner");
  await coronal.press("PageUp");
  await clickSlice(scan.at(10, 4));
  await coronal.press("PageUp");
  await press("First corner");
  const boxed = await next(() => run.click());
  const { box, seed } = boxed.job.options;
  assert.ok(distance(box, [10, 9, 4, 38, 19, 62]) < 1.5, `the box is ${box}`);
  assert.ok(seed.length === 1 && distance(seed[0], scan.RIGHT_ARM) < 1);
  const present = [scan.RIGHT_ARM, scan.LEFT_ARM, scan.VEIN].map((position) => Boolean(boxed.nodeAt(position)));
  assert.deepEqual(present, [true, false, false]);
});

test("a tree has no slices and no tools that follow the image, but can be cut", async () => {
  await page.goto("about:blank");
  await page.goto(service.origin);
  const swc = "1 3 0 0 0 2 -1\n2 3 0 0 20 2 1\n3 3 9 0 32 1 2\n4 3 18 0 44 1 3\n5 3 -9 0 32 1 2\n";
  await page.setInputFiles("#files", { name: "fork.swc", mimeType: "text/plain", buffer: Buffer.from(swc) });
  await settled();
  await page.locator("#task-check").click();
  const tools = await page.getByRole("group", { name: "Edit" }).getByRole("button").allTextContents();
  assert.deepEqual([tools, await page.locator(".slices").count()], [["Remove", "Cut", "Measure sac", "Dismiss"], 0]);
  const fork = await shown();
  await press("Cut");
  const { tree } = await next(() => clickMap(fork, [9, 0, 32]));
  assert.equal(tree.nodes.filter(({ parent }) => parent === null).length, 2);
});

test("a mask that is chosen first says what is vessel", async () => {
  await page.goto(service.origin);
  await page.getByText("Already segmented?").click();
  await page.getByLabel("Mask", { exact: true }).setInputFiles(scan.drawMask());
  await page.setInputFiles("#files", scan.drawScan());
  const { job, nodeAt } = await shown();
  assert.ok(job.inputs.mask && nodeAt(scan.LEFT_ARM) && !nodeAt(scan.VEIN));
});

test("an upload and a waiting job can be cancelled", async (t) => {
  const idle = await startService("--workers", "0");
  t.after(idle.stop);
  const other = await watchedPage(browser, idle.origin, faults);
  t.after(() => other.close());
  await other.goto(idle.origin);
  await other.route("**/v1/jobs", () => {});
  await other.setInputFiles("#files", scan.drawMask());
  await other.getByRole("button", { name: "Cancel" }).click();
  await other.getByRole("button", { name: "Choose files" }).waitFor();
  assert.deepEqual((await api("/v1/jobs", idle)).items, []);

  await other.unrouteAll();
  await other.setInputFiles("#files", scan.drawMask());
  await other.getByText("Waiting for its turn").waitFor();
  await other.getByRole("button", { name: "Cancel" }).click();
  await other.getByText("This job was cancelled").waitFor();
  assert.deepEqual(
    (await api("/v1/jobs", idle)).items.map((job) => job.status),
    ["cancelled"],
  );
});
