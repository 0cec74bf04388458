// The viewer, used as a person would. The tests run in order, on the job that the first one makes.

import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { startBrowser, startService, watchedPage, writePhantom } from "./harness.js";

const NAME = "<script>=1+1.nii";
const faults = [];
let service, browser, page, job, map, tree, target;

const api = async (path) => (await fetch(service.origin + path)).json();
const open = (options) => watchedPage(browser, service.origin, faults, options);
const figure = (on, name) => on.locator(`.figures div:has(dt:text-is("${name}")) dd`).textContent();
const jobInAddress = (on) => on.url().match(/jobs\/([\w-]+)/)[1];
const targetOf = async (on) => Number(await on.locator("#map-pane .pin.target").getAttribute("data-node"));
const frame = (on) =>
  on.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

async function settled(on) {
  await on.locator("#map-pane #branches").waitFor({ state: "attached" });
  await frame(on);
  await on.waitForFunction(() => !document.querySelector("[aria-busy]"));
  await frame(on);
}

/** Where the service's drawing has a node on the screen, found without the viewer's own projection. */
function onMap(on, node) {
  return on.locator("#map-pane #map").evaluate((group, [x, y]) => {
    const point = new DOMPoint(x, y).matrixTransform(group.getScreenCTM());
    return [point.x, point.y];
  }, map.positions[node]);
}

before(async () => {
  service = await startService();
  browser = await startBrowser();
  page = await open();
});
after(() => Promise.all([browser?.close(), service?.stop()]));
afterEach(() => assert.deepEqual(faults.splice(0), []));

test("an upload becomes a map and a model, and its name stays text", async () => {
  await page.goto(service.origin);
  await page.getByText("No scans yet").waitFor();
  const scan = join(service.folder, NAME);
  writePhantom(scan);
  await page.setInputFiles("#files", scan);
  await page.locator("canvas.surface").waitFor({ timeout: 120_000 });
  await settled(page);
  assert.equal(await page.locator("#subject").textContent(), NAME);
  assert.equal(await page.locator("body script").count(), 0);
  job = await api(`/v1/jobs/${jobInAddress(page)}`);
  [map, tree] = await Promise.all([api(job.results["map.json"]), api(job.results["tree.json"])]);
  assert.equal(await page.locator("#map-pane .letter.left").textContent(), map.orientation.left);
});

test("a click on the map gives the API's figures for the route", async () => {
  const { nodes } = tree.branches.at(-1);
  const aimed = nodes[nodes.length >> 1];
  await page.mouse.click(...(await onMap(page, aimed)));
  target = await targetOf(page);
  assert.ok(Math.abs(target - aimed) <= 1, `${target} for ${aimed}`);
  await settled(page);
  const route = await api(`/v1/jobs/${job.id}/route?to=${target}`);
  assert.equal(await figure(page, "Length"), `${route.length.toFixed(1)} mm`);
  assert.equal(await figure(page, "Narrowest"), `${route.min_diameter.toFixed(1)} mm`);
  assert.equal(await figure(page, "Bend radius"), `${route.min_bend_radius.toFixed(1)} mm`);
  assert.equal(await figure(page, "Turning"), `${Math.round(route.total_turning)}°`);
  assert.equal(await page.locator("#junction-card .entry").count(), route.junctions.length);
  for (const pane of ["#map-pane", "#model-pane"]) {
    const line = await page.locator(`${pane} .route:not(.blocked)`).getAttribute("d");
    assert.equal(line.split(" ").length, route.nodes.length);
  }
  await page.waitForFunction(
    () => [...document.querySelectorAll(".grey img")].filter((image) => image.naturalWidth).length === 2,
  );
});

test("the map, the model and the chart show each other's pointer", async () => {
  // Seen along a vessel, the wall in front of a node belongs to another.
  await page.getByRole("button", { name: "AP", exact: true }).click();
  await frame(page);
  await page.mouse.move(...(await onMap(page, 10)));
  const node = await page.locator("#map-pane .pin.hover").getAttribute("data-node");
  const { x, y, width, height } = await page.locator(`#model-pane .pin.hover[data-node="${node}"]`).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.locator("#model-pane .tip").waitFor();
  assert.ok(Math.abs((await page.locator("#map-pane .pin.hover").getAttribute("data-node")) - node) <= 2);
  await page.locator(".track").hover();
  const route = await api(`/v1/jobs/${job.id}/route?to=${target}`);
  const index = route.nodes.indexOf(Number(await page.locator("#map-pane .pin.hover").getAttribute("data-node")));
  assert.ok(Math.abs(route.profile.distance[index] - route.length / 2) < 1);
});

/** Where the model's pane marks a node, once the pointer has been on it on the map. */
async function onModel(on, node) {
  await on.mouse.move(...(await onMap(on, node)));
  const { x, y, width, height } = await on.locator("#model-pane .pin.hover").boundingBox();
  return [x + width / 2, y + height / 2];
}

/** The hue, in degrees, that the screen shows at a pixel. */
async function hueAt(on, [x, y]) {
  await on.mouse.move(0, 0);
  await frame(on);
  const png = await on.screenshot({ clip: { x: Math.floor(x), y: Math.floor(y), width: 1, height: 1 } });
  const [red, green, blue] = await on.evaluate(
    async (bytes) => {
      const pen = new OffscreenCanvas(1, 1).getContext("2d");
      pen.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)])), 0, 0);
      return [...pen.getImageData(0, 0, 1, 1).data];
    },
    [...png],
  );
  return (Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) * 180) / Math.PI;
}

test("the surface has the map's colours, and a click on it is answered by its vertices", async () => {
  const other = await open();
  await other.goto(`${service.origin}/#/jobs/${job.id}`);
  await other.locator("canvas.surface").waitFor();
  const [sac] = (await api(job.results["findings.json"])).aneurysms;
  const { nodes } = tree.branches.findLast((branch) => !branch.nodes.includes(sac.dome_node));
  const node = nodes[nodes.length >> 1];
  for (const colouring of ["radius", "territory"]) {
    await other.getByLabel("Colour by").selectOption(colouring);
    await settled(other);
    const flat = await hueAt(other, await onMap(other, node));
    const solid = await hueAt(other, await onModel(other, node));
    assert.ok(Math.cos(((flat - solid) * Math.PI) / 180) > 0.95, `${colouring}: ${flat} and ${solid}`);
  }
  const pixel = await onModel(other, node);
  await other.mouse.click(...pixel);
  assert.ok(Math.abs((await targetOf(other)) - node) <= 2);

  // With every vertex put on branch 0, the same click must lead there.
  const glb = Buffer.from(await (await fetch(service.origin + job.results["mesh.glb"])).arrayBuffer());
  const body = 28 + glb.readUInt32LE(12);
  const { meshes, accessors, bufferViews } = JSON.parse(glb.subarray(20, body - 8));
  const { byteOffset, byteLength } = bufferViews[accessors[meshes[0].primitives[0].attributes._BRANCH].bufferView];
  glb.fill(0, body + byteOffset, body + byteOffset + byteLength);
  await other.route("**/mesh.glb", (route) => route.fulfill({ body: glb }));
  await other.reload();
  await other.locator("canvas.surface").waitFor();
  await settled(other);
  await other.mouse.click(...pixel);
  assert.ok(tree.branches[0].nodes.includes(await targetOf(other)));
  await other.close();
});

test("a device stops where the API says", async () => {
  await page.getByLabel("Outer diameter").fill("9");
  const { stop } = (await api(`/v1/jobs/${job.id}/route?to=${target}&french=9`)).device;
  await page.getByText(`Stops after ${stop.distance.toFixed(1)} mm: the vessel is too narrow`).waitFor();
  await page.locator(`#model-pane .pin.stop[data-node="${stop.node}"]`).waitFor();
});

test("a finding leads to its working angle, which turns the model", async () => {
  await page.getByRole("button", { name: "A1 · Aneurysm" }).click();
  assert.equal(await targetOf(page), (await api(job.results["findings.json"])).aneurysms[0].node);
  await page.getByText("For the neck of A1").waitFor();
  const [best] = (await api(`/v1/jobs/${job.id}/working-angle?aneurysm=0`)).views;
  await page.locator("#angles-card .entry").first().click();
  await page.waitForURL(new RegExp(`model=[^&]*,${best.primary},${best.secondary}(&|$)`));
});

test("a sac shows its measures and its colour, and a route can end in its dome", async () => {
  const findings = await api(job.results["findings.json"]);
  const [sac] = findings.aneurysms;
  const other = await open();
  await other.route("**/findings.json", (route) => route.fulfill({ json: findings }));
  const row = other.getByRole("button", { name: "A1 · Aneurysm" });
  Object.assign(sac, { confidence: 0.87, aspect_ratio: 1.62, parent_diameter_before: 3, parent_diameter_after: null });
  await other.goto(`${service.origin}/#/jobs/${job.id}`);
  assert.match(await row.textContent(), /Aspect 1\.6.*Parent 3\.0 mmConfidence 0\.87$/);

  await other.locator("canvas.surface").waitFor();
  await settled(other);
  const ring = other.locator(`#model-pane .pin.finding[data-node="${sac.dome_node}"] circle`);
  const { x, y, width, height } = await ring.boundingBox();
  const hue = await hueAt(other, [x + width / 2, y + height / 2]);
  assert.ok(hue > -165 && hue < -130, `${hue} is not the blue of findings`);

  await other.getByRole("button", { name: "Into the dome of A1" }).click();
  assert.equal(await targetOf(other), sac.dome_node);
  await other.getByText("For the neck of A1").waitFor();
  await other.getByRole("button", { name: "To the neck of A1" }).click();
  assert.equal(await targetOf(other), sac.node);

  const { node, dome_node, neck_diameter, dome_diameter, volume } = sac;
  findings.aneurysms = [{ node, dome_node, neck_diameter, dome_diameter, height: sac.height, volume }];
  await other.reload();
  assert.match(await row.textContent(), /mm³$/, "a job of the first release has no further measures");
  await other.close();
});

test("a link restores the view", async () => {
  await page.getByLabel("Colour by").selectOption("curvature");
  await page.locator("#map-pane .stage").press("+");
  await page.waitForURL(/colouring=curvature.*map=/);
  await settled(page);
  const other = await open();
  await other.goto(page.url());
  await settled(other);
  assert.equal(await targetOf(other), await targetOf(page));
  assert.equal(await figure(other, "Length"), await figure(page, "Length"));
  assert.equal(await other.getByLabel("Outer diameter").inputValue(), "9");
  assert.equal(await other.locator("#map-pane").getAttribute("data-colouring"), "curvature");
  assert.equal(await other.locator(".angles").textContent(), await page.locator(".angles").textContent());
  const [here, there] = [await onMap(page, target), await onMap(other, target)];
  assert.ok(Math.hypot(here[0] - there[0], here[1] - there[1]) < 1);
  await other.close();
});

test("a tablet without WebGL can still plan, by touch and by keys", async () => {
  const tablet = await open({ viewport: { width: 820, height: 1180 }, hasTouch: true });
  await tablet.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind) {
      return kind === "2d" ? getContext.call(this, kind) : null;
    };
  });
  await tablet.goto(`${service.origin}/#/jobs/${job.id}`);
  await tablet.getByText("WebGL is not available").waitFor();
  await settled(tablet);
  await tablet.locator("#model-pane .stage").press("n");
  assert.equal(await targetOf(tablet), tree.branches[0].nodes.at(-1));
  await tablet.touchscreen.tap(...(await onMap(tablet, target)));
  assert.ok(Math.abs((await targetOf(tablet)) - target) <= 2);
  await settled(tablet);
  assert.ok(await tablet.locator("main").evaluate((main) => main.scrollWidth <= main.clientWidth));
  await tablet.close();
});

test("the wheel zooms, the reformat turns, a route starts elsewhere, and its plan prints", async () => {
  const other = await open();
  await other.goto(`${service.origin}/#/jobs/${job.id}`);
  await settled(other);
  await other.mouse.click(...(await onMap(other, 20)));
  const from = await targetOf(other);
  await other.getByRole("button", { name: "Start here" }).click();
  await other.mouse.click(...(await onMap(other, target)));
  const to = await targetOf(other);
  await settled(other);
  const route = await api(`/v1/jobs/${job.id}/route?from=${from}&to=${to}`);
  assert.equal(await figure(other, "Length"), `${route.length.toFixed(1)} mm`);

  const plan = new URL(await other.getByRole("link", { name: "Print plan" }).getAttribute("href"), service.origin);
  assert.match(await (await fetch(plan)).text(), new RegExp(`From node ${from} [^]*To node ${to} `));

  const turned = other.waitForResponse(/reformat\.png.*rotation=90/);
  await other.getByRole("slider", { name: "Rotate" }).fill("90");
  assert.equal((await turned).status(), 200);

  const span = async () => (await onMap(other, to))[1] - (await onMap(other, from))[1];
  const before = await span();
  await other.mouse.move(...(await onMap(other, to)));
  await other.mouse.wheel(0, -300);
  await other.waitForURL(/map=/);
  await frame(other);
  assert.ok((await span()) / before > 1.2);
  await other.close();
});

test("moving the root makes a new job", async () => {
  const root = tree.nodes[await targetOf(page)].position;
  await page.getByText("Root and thresholds").click();
  await page.getByRole("button", { name: "Move the root" }).click();
  await page.waitForURL((url) => !url.hash.includes(job.id));
  const again = await api(`/v1/jobs/${jobInAddress(page)}?wait=120`);
  assert.deepEqual([again.options.root, again.inputs], [root, job.inputs]);
  await settled(page);
});

test("a folder that holds no scan fails with the reason, and can be deleted", async () => {
  const folder = join(service.folder, "letters");
  mkdirSync(folder);
  for (const name of ["a.txt", "b.txt"]) writeFileSync(join(folder, name), "not a scan");
  await page.getByRole("link", { name: "Scans" }).click();
  await page.setInputFiles("#folder", folder);
  const shown = await page.getByRole("alert").textContent();
  const failed = await api(`/v1/jobs/${jobInAddress(page)}`);
  assert.equal(shown.toLowerCase(), failed.error.detail.toLowerCase());
  await page.getByRole("link", { name: "Back to the scans" }).click();
  page.once("dialog", (dialog) => dialog.accept());
  const row = page.locator(".jobs li", { hasText: "letters (2 files)" });
  await row.getByRole("button", { name: "Delete" }).click();
  await row.waitFor({ state: "detached" });
  assert.deepEqual(await page.locator(".jobs strong").allTextContents(), [NAME, NAME]);
  assert.equal((await api("/v1/jobs")).items.length, 2);
});

test("a threshold makes a new job", async () => {
  await page.goto(`${service.origin}/#/jobs/${job.id}`);
  await settled(page);
  const low = page.getByLabel("Low threshold");
  if (!(await low.isVisible())) await page.getByText("Root and thresholds").click();
  await low.fill("600");
  await page.getByRole("button", { name: "Run with these thresholds" }).click();
  await page.waitForURL((url) => !url.hash.includes(job.id));
  const again = await api(`/v1/jobs/${jobInAddress(page)}?wait=120`);
  assert.deepEqual([again.status, again.options.low_threshold], ["succeeded", 600]);
  await settled(page);
});

test("a dropped tree is mapped", async () => {
  await page.getByRole("link", { name: "Scans" }).click();
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["1 3 0 0 0 2 -1\n2 3 0 0 20 2 1\n3 3 9 0 32 1 2\n"], "dropped.swc"));
    return transfer;
  });
  await page.dispatchEvent(".drop", "drop", { dataTransfer });
  await settled(page);
  const dropped = await api(`/v1/jobs/${jobInAddress(page)}`);
  assert.equal((await api(dropped.results["tree.json"])).nodes.length, 3);
});

test("results are sent on request, and a remote's refusal is shown as text", async () => {
  // The phantom is no DICOM series, so the service's part is played here.
  const delivery = { remote: "<b>pacs", status: "pending", last_error: null };
  const shown = { ...job, results: { ...job.results, "map.dcm": job.results["map.png"] } };
  const sender = await open();
  await sender.route("**/v1/remotes", (route) => route.fulfill({ json: { items: [{ name: delivery.remote }] } }));
  await sender.route(new RegExp(`/v1/jobs/${job.id}(/send|\\?.*)?$`), (route) => route.fulfill({ json: shown }));
  await sender.goto(`${service.origin}/#/jobs/${job.id}`);
  await sender.getByText("Send to an archive").click();
  shown.deliveries = [delivery];
  const posted = sender.waitForRequest("**/send");
  await sender.getByRole("button", { name: "Send to <b>pacs" }).click();
  assert.deepEqual((await posted).postDataJSON(), { remote: "<b>pacs" });
  await sender.getByText("Sending to <b>pacs").waitFor();
  Object.assign(delivery, { status: "failed", last_error: "the disk is full" });
  assert.equal(await sender.getByRole("alert").textContent(), "Not sent to <b>pacs: the disk is full");
  await sender.close();
});

test("a doubt about the whole result is shown with the map, as text", async () => {
  const reader = await open();
  await reader.route("**/review.json", (route) => route.fulfill({ json: { warnings: ["no <b>contrast"] } }));
  await reader.goto(`${service.origin}/#/jobs/${job.id}`);
  assert.equal(await reader.locator("#map-pane").getByRole("alert").textContent(), "No <b>contrast");
  await reader.close();
});

test("the first page starts a surface job, whose page has the model, the figures and the files", async () => {
  await page.getByRole("link", { name: "Scans" }).click();
  await page.getByRole("button", { name: "Surface" }).click();
  await page.getByRole("button", { name: "Make the surface" }).click();
  assert.match(await page.getByRole("alert").textContent(), /Mask or scan/);
  const mask = Buffer.from(await (await fetch(service.origin + job.results["mask.nii.gz"])).arrayBuffer());
  await page.setInputFiles("[name=input]", { name: "mask.nii.gz", mimeType: "application/gzip", buffer: mask });
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "tree.json"));
    return transfer;
  }, JSON.stringify(tree));
  await page.getByRole("region", { name: "Centreline tree" }).dispatchEvent("drop", { dataTransfer });
  await page.getByText("tree.json").waitFor();
  await page.getByLabel("Files").selectOption("stl");
  await page.getByRole("button", { name: "Make the surface" }).click();
  await page.locator(".surface-page canvas.surface").waitFor({ timeout: 120_000 });
  const made = await api(`/v1/jobs/${jobInAddress(page)}`);
  assert.deepEqual([made.kind, Object.keys(made.inputs)], ["surface", ["input", "tree"]]);
  const { triangles, deviation } = await api(made.results["surface.json"]);
  assert.equal(await figure(page, "Triangles"), triangles.toLocaleString("en"));
  assert.equal(await figure(page, "Largest"), `${deviation.max.toFixed(2)} mm`);
  assert.equal(await page.getByRole("link", { name: "mesh.stl" }).getAttribute("href"), made.results["mesh.stl"]);
  await page.getByRole("button", { name: "Lateral" }).click();
  await page.getByText("LAO 90°").waitFor();

  await page.getByRole("link", { name: "Scans" }).click();
  page.on("dialog", (dialog) => dialog.accept());
  const row = page.locator(".jobs li", { hasText: "mask.nii.gz" });
  await row.getByRole("button", { name: "Delete" }).click();
  await row.waitFor({ state: "detached" });
  for (const id of Object.values(made.inputs)) assert.equal((await api(`/v1/datasets/${id}`)).status, 404);
});
