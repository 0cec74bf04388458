// A fusion's page, and that its shaders draw what the service draws. The tests run in order.

import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";
import { pressAtOnce, startBrowser, startService, watchedPage } from "./harness.js";

/** Of the pictures that are compared, in pixels. */
const SIDE = 400;
/** The service writes its labels in this share at each edge. */
const LABELS = 0.08;
const TURN = [Math.cos(0.3), Math.sin(0.3)];
const TRANSFORM = [
  [TURN[0], 0, TURN[1], -70],
  [0, 1, 0, 4],
  [-TURN[1], 0, TURN[0], 22],
  [0, 0, 0, 1],
];
const faults = [];
let service, browser, page;

/** NRRD whose values are a function of column, row and slice. */
function volume(name, size, placement, valueAt) {
  const values = Float32Array.from({ length: size[0] * size[1] * size[2] }, (_, at) =>
    valueAt(at % size[0], Math.floor(at / size[0]) % size[1], Math.floor(at / size[0] / size[1])),
  );
  const fields = `type: float\ndimension: 3\nspace: LPS\nsizes: ${size.join(" ")}\nendian: little\nencoding: raw`;
  const buffer = Buffer.concat([Buffer.from(`NRRD0004\n${fields}\n${placement}\n\n`), Buffer.from(values.buffer)]);
  return { name, mimeType: "application/octet-stream", buffer };
}

/** A ring, and a straight vessel that runs through it. */
const VESSELS = volume(
  "vessels.nrrd",
  [36, 36, 36],
  "space directions: (1,0,0) (0,1,0) (0,0,1)\nspace origin: (-18,-18,-18)",
  (x, y, z) => Number(Math.hypot(Math.hypot(x - 18, z - 18) - 12, y - 16) < 2.5 || Math.hypot(x - y, z - 20) < 3),
);
/** A blotched ball in air, on a mirrored and tilted grid of long voxels that cuts it. */
const ANATOMY = volume(
  "anatomy.nrrd",
  [44, 50, 20],
  "space directions: (-1.2,0,0) (0,0.98,0.2) (0,-0.4,2)\nspace origin: (100,-24,-24)",
  (x, y, z) =>
    Math.hypot(1.2 * (x - 22), y - 25, 2 * (z - 10)) > 24
      ? -500
      : 3000 + 900 * (Math.sin(x / 2) + Math.sin(y / 3 + z) + Math.cos(z / 1.5)),
);

const api = async (path) => (await fetch(service.origin + path)).json();
const jobInAddress = () => page.url().match(/jobs\/([\w-]+)/)[1];

/** A page whose canvas can be read after the frame in which it was drawn. */
async function open(options) {
  const opened = await watchedPage(browser, service.origin, faults, options);
  await opened.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, settings) {
      return getContext.call(this, kind, { ...settings, preserveDrawingBuffer: true });
    };
  });
  return opened;
}

/** What the page draws, as a PNG in base 64. */
async function shown(on = page) {
  await on.locator("#fusion-pane .ruler", { hasText: "mm" }).waitFor({ timeout: 120_000 });
  return on.locator("#fusion-pane canvas").evaluate(async (canvas) => {
    await new Promise(requestAnimationFrame);
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    const copy = Object.assign(document.createElement("canvas"), {
      width: canvas.clientWidth,
      height: canvas.clientHeight,
    });
    copy.getContext("2d").drawImage(canvas, 0, 0, copy.width, copy.height);
    return copy.toDataURL().split(",")[1];
  });
}

/** Presses the button that has the service draw what the page shows, and gives that picture. */
async function drawnByService() {
  const before = jobInAddress();
  const sized = (route) => {
    const request = route.request().postDataJSON();
    route.continue({ postData: { ...request, options: { ...request.options, size: SIDE } } });
  };
  await page.route("**/v1/jobs", sized, { times: 1 });
  await page.getByRole("button", { name: "Make a job of this view" }).click();
  await page.waitForURL((url) => !url.hash.includes(before));
  const job = await api(`/v1/jobs/${jobInAddress()}?wait=120`);
  await shown();
  return Buffer.from(await (await fetch(service.origin + job.results["fusion.png"])).arrayBuffer()).toString("base64");
}

/** The mean difference out of 255, and the share of the pixels that differ by more than 40, in the pictures' middles. */
function difference(one, other) {
  const compare = async ({ files, side }) => {
    const middle = async (file) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(file), (byte) => byte.charCodeAt(0))]));
      const context = new OffscreenCanvas(side, side).getContext("2d");
      context.drawImage(image, (side - image.width) / 2, (side - image.height) / 2);
      return context.getImageData(0, 0, side, side).data;
    };
    const [a, b] = await Promise.all(files.map(middle));
    const gaps = Array.from({ length: side * side }, (_, pixel) =>
      Math.max(...[0, 1, 2].map((part) => Math.abs(a[4 * pixel + part] - b[4 * pixel + part]))),
    );
    const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
    return { mean: mean(gaps), far: mean(gaps.map((gap) => Number(gap > 40))) };
  };
  return page.evaluate(compare, { files: [one, other], side: SIDE * (1 - 2 * LABELS) });
}

/** The pane gets the height of the service's picture, and little more width: software WebGL pays for each pixel. */
async function fitPaneToPicture() {
  const width = SIDE + 40;
  const heightAt = async (height) => {
    await page.setViewportSize({ width, height });
    return (await page.locator("#fusion-pane .stage").boundingBox()).height;
  };
  const [low, high] = [await heightAt(400), await heightAt(600)];
  assert.equal(Math.round(await heightAt(Math.round(400 + (200 * (SIDE - low)) / (high - low)))), SIDE);
}

const agree = ({ mean, far }) => mean < 1 && far < 0.002;

async function assertAgreement(context) {
  const [ours, theirs] = [await shown(), await drawnByService()];
  const found = await difference(ours, theirs);
  context.diagnostic(JSON.stringify(found));
  assert.ok(agree(found), JSON.stringify(found));
  assert.ok(agree(await difference(ours, await shown())), "the new job's page starts elsewhere");
  return theirs;
}

before(async () => {
  service = await startService();
  browser = await startBrowser();
  page = await open({ viewport: { width: 1201, height: 600 } });
});
after(() => Promise.all([browser?.close(), service?.stop()]));
afterEach(() => assert.deepEqual(faults.splice(0), []));

test("the first page starts a fusion, and the browser draws what the service draws", async (context) => {
  await page.goto(service.origin);
  await page.getByRole("button", { name: "Fusion" }).click();
  await page.setInputFiles("[name=angiogram]", VESSELS);
  await page.setInputFiles("[name=anatomy]", ANATOMY);
  const buffer = Buffer.from(JSON.stringify({ moving_to_fixed: TRANSFORM }));
  await page.setInputFiles("[name=transform]", { name: "transform.json", mimeType: "application/json", buffer });
  await page.getByRole("button", { name: "Fuse the scans" }).click();
  await shown();
  await fitPaneToPicture();
  await assertAgreement(context);
});

test("they agree on an oblique, half-transparent slab, but not once any setting differs", async (context) => {
  const stage = page.locator("#fusion-pane .stage");
  await stage.focus();
  await pressAtOnce(page, ["ArrowLeft", "ArrowUp", "ArrowUp"]);
  await page.getByLabel("Orientation").selectOption("oblique");
  await stage.focus();
  await pressAtOnce(page, ["ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight"]);
  await stage.press("Shift+ArrowDown");
  await pressAtOnce(page, ["+", "PageUp"]);
  const settings = { Thickness: "16", Opacity: "0.6", Level: "3200", Width: "4000" };
  for (const [name, value] of Object.entries(settings)) await page.getByRole("slider", { name }).fill(value);
  const theirs = await assertAgreement(context);

  for (const [name, value] of Object.entries({ Position: "2", Thickness: "13", Opacity: "0.55", Level: "3400" })) {
    const slider = page.getByRole("slider", { name });
    const before = await slider.inputValue();
    await slider.fill(value);
    assert.ok(!agree(await difference(await shown(), theirs)), `${name} makes no difference`);
    await slider.fill(before);
  }
  await stage.focus();
  await pressAtOnce(page, ["PageUp", "PageDown"]);
  assert.ok(agree(await difference(await shown(), theirs)));
  await page.getByLabel("Silhouette").uncheck();
  assert.ok(!agree(await difference(await shown(), theirs)));
});

test("they agree on an opaque slab that is seen from its edge", async (context) => {
  await page.getByRole("button", { name: "AP", exact: true }).click();
  await page.getByLabel("Orientation").selectOption("sagittal");
  await page.getByRole("slider", { name: "Opacity" }).fill("1");
  await assertAgreement(context);
});

test("a link restores the scene, also on a fine screen", async () => {
  await page.getByRole("button", { name: "Lateral" }).click();
  await page.getByRole("slider", { name: "Position" }).fill("-6");
  await page.getByLabel("Silhouette").check();
  await page.waitForURL(/camera=[^&]*,90,0&.*silhouette=true/);
  const other = await open({ viewport: page.viewportSize(), deviceScaleFactor: 2 });
  await other.goto(page.url());
  assert.ok(agree(await difference(await shown(other), await shown())));
  await other.close();
});

test("without WebGL the page shows the service's picture", async () => {
  await page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));
  await page.reload();
  await page.getByText("WebGL 2 is not available").waitFor();
  assert.match(await page.locator(".fusion-page img").getAttribute("src"), /fusion\.png$/);
});
