// The page of the demo's pullback, whose sizes are known. The tests run in order.

import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pressAtOnce, startBrowser, startService, watchedPage } from "./harness.js";

const faults = [];
let service, browser, page, job;

const api = async (path, init) => (await fetch(service.origin + path, init)).json();
const near = (value, known, slack) => assert.ok(Math.abs(value - known) <= slack, `${value} is not ${known}`);
const drawn = () => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
const shownFrame = async () => Number((await page.locator("#frame-pane h2").textContent()).split(" ")[1]);

async function open(id, prepare) {
  await page?.close();
  page = await watchedPage(browser, service.origin, faults);
  if (prepare) await page.addInitScript(prepare);
  await page.goto(`${service.origin}/#/jobs/${id}`);
  await page.locator("#frame-pane").waitFor({ timeout: 120_000 });
}

/** Goes to a frame, and gives the middle of its ring in the 3D view. */
async function ringOf(frame) {
  await page.getByRole("slider", { name: "Frame" }).fill(`${frame}`);
  await drawn();
  const { x, y, width, height } = await page.locator("#vessel-pane .ring").boundingBox();
  return [x + width / 2, y + height / 2];
}

/** From the lumen's front to its back. */
async function diameterAt(frame) {
  for (const key of ["ArrowLeft", "ArrowRight"]) {
    await page.mouse.click(...(await ringOf(frame)));
    // Half a turn.
    await pressAtOnce(page, Array(18).fill(key));
  }
  return parseFloat(await page.getByLabel("Distance").textContent());
}

before(async () => {
  [service, browser] = await Promise.all([startService("--demo"), startBrowser()]);
  for (let tries = 0; !job && tries < 1200; tries++) [job] = (await sleep(250, await api("/v1/jobs?kind=ivus"))).items;
  await open(job.id);
});
after(() => Promise.all([browser.close(), service.stop()]));
afterEach(() => assert.deepEqual(faults.splice(0), []));

test("the vessel, the frame and the chart follow each other", async () => {
  near(await shownFrame(), 80, 2);
  const early = await ringOf(20);
  await page.getByText("Frame 20 at 5.0 mm").waitFor();
  const chart = page.locator(".track");
  await chart.click({ position: { x: (await chart.boundingBox()).width * 0.75, y: 40 } });
  assert.equal(await shownFrame(), 90);
  await page.mouse.click(...early);
  assert.equal(await shownFrame(), 20);
});

test("two points on the lumen measure its known diameters", async () => {
  await page.getByRole("button", { name: "Measure" }).click();
  near(await diameterAt(12), 4, 0.15);
  near(await diameterAt(80), 2, 0.15);
});

test("the wall that the browser makes lies where the lumen ends", async () => {
  await page.getByLabel("Lumen's opacity").fill("0");
  await page.getByLabel("Cut away").selectOption("wall");
  await page.getByLabel("Wall's iso-value").fill("80");
  await page.locator("#look-card [aria-busy]").waitFor({ state: "detached" });
  near(await diameterAt(12), 4, 0.15);
  await page.getByLabel("Wall's iso-value").fill("254");
  await page.locator("#look-card [aria-busy]").waitFor({ state: "detached" });
  await page.mouse.click(...(await ringOf(12)));
  near(parseFloat(await page.getByLabel("Distance").textContent()), 4, 0.15);
});

test("without WebGL, the contours stand in for the vessel", async () => {
  await open(job.id, () => (HTMLCanvasElement.prototype.getContext = () => null));
  await page.getByText("WebGL 2 is not available").waitFor();
  const early = await ringOf(20);
  await ringOf(100);
  await page.mouse.click(...early);
  near(await shownFrame(), 20, 1);
});

test("the first page starts a job, which without lengths shows frames and areas", async () => {
  // Three frames of a dark disc of radius 20, whose header states no spacing.
  const pixels = Uint8Array.from({ length: 3 * 80 * 80 }, (_, at) =>
    Math.hypot((at % 80) - 39.5, (Math.floor(at / 80) % 80) - 39.5) < 20 ? 20 : 140 + ((at * 7919) % 41),
  );
  const header = "NRRD0004\ntype: uchar\ndimension: 3\nsizes: 80 80 3\nspacings: 1 1 1\nencoding: raw\n\n";
  const buffer = Buffer.concat([Buffer.from(header), pixels]);
  await page.goto(service.origin);
  await page.getByRole("button", { name: "Ultrasound" }).click();
  await page.setInputFiles("[name=input]", { name: "pullback.nrrd", mimeType: "application/octet-stream", buffer });
  await page.getByLabel("Pixel size (mm)").fill("0.1");
  await page.getByRole("button", { name: "Build the vessel" }).click();
  await page.getByText("there are no lengths, and no 3D vessel").waitFor({ timeout: 120_000 });
  near(parseFloat(await page.locator("#smallest-card dd").first().textContent()), 4 * Math.PI, 1);
  assert.equal(await page.locator("#vessel-pane").count(), 0);
});
