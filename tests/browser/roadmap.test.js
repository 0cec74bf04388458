// The roadmap's form and page. The tests run in order, on the job that the first one makes.

import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";
import { startBrowser, startService, watchedPage } from "./harness.js";

/** A trunk with one branch, to the patient's left. */
const TREE = "1 3 0 0 -20 3 -1\n2 3 0 0 0 3 1\n3 3 0 0 20 3 2\n4 3 24 0 0 3 2\n";
const SIDE = 64;
const faults = [];
let service, browser, page;

/** Three frames at LAO 0°, 10° and 20°, as a data set in Implicit VR Little Endian. */
function xrayRun() {
  const short = (value) => Buffer.from([value & 255, value >> 8]);
  const element = ([tag, value]) => {
    const bytes = typeof value === "string" ? Buffer.from(value + " ".repeat(value.length % 2)) : value;
    return [short(tag >>> 16), short(tag & 0xffff), short(bytes.length), short(0), bytes];
  };
  const elements = [
    [0x00080016, "1.2.840.10008.5.1.4.1.1.12.1"],
    [0x00080060, "XA"],
    [0x00181110, "1000"],
    [0x00181111, "500"],
    [0x00181164, "2\\2"],
    [0x00181510, "0"],
    [0x00181511, "0"],
    [0x00181520, "10"],
    [0x00280002, short(1)],
    [0x00280004, "MONOCHROME2"],
    [0x00280008, "3"],
    [0x00280010, short(SIDE)],
    [0x00280011, short(SIDE)],
    [0x00280100, short(8)],
    [0x00280101, short(8)],
    [0x00280102, short(7)],
    [0x00280103, short(0)],
    [0x7fe00010, Buffer.alloc(3 * SIDE * SIDE, 150)],
  ];
  return Buffer.concat(elements.flatMap(element));
}

const caption = (text) => page.locator(".pane .angles", { hasText: text }).waitFor();
const isVessel = (column, row) =>
  page.locator(".screen canvas").evaluate(
    (canvas, at) => {
      const [red, , blue] = canvas.getContext("2d").getImageData(...at, 1, 1).data;
      return red > blue + 20;
    },
    [column, row],
  );

before(async () => {
  service = await startService();
  browser = await startBrowser();
  page = await watchedPage(browser, service.origin, faults);
});
after(() => Promise.all([browser?.close(), service?.stop()]));
afterEach(() => assert.deepEqual(faults.splice(0), []));

test("the form starts a roadmap, whose page has its warning and its files", async () => {
  await page.goto(service.origin);
  await page.getByRole("button", { name: "Roadmap" }).click();
  for (const [name, buffer] of Object.entries({ vessels: Buffer.from(TREE), xray: xrayRun() })) {
    await page.setInputFiles(`[name=${name}]`, { name, mimeType: "application/octet-stream", buffer });
  }
  await page.getByLabel("Correct the patient's motion").check();
  const posted = page.waitForRequest((request) => request.method() === "POST" && request.url().endsWith("/v1/jobs"));
  await page.getByRole("button", { name: "Make the roadmap" }).click();
  assert.deepEqual((await posted).postDataJSON().options, { correct_motion: true });
  await caption("Frame 1 · LAO 0° CRA 0°");
  assert.deepEqual([await isVessel(50, 31), await isVessel(13, 31)], [true, false]);
  assert.match(await page.locator("#warnings-card").textContent(), /motion/i);
  const files = await page.locator("#downloads-card a").allTextContents();
  assert.deepEqual(files.sort(), ["mesh.glb", "roadmap.json", "roadmap.png"]);
});

test("keys, the slider and playing move through the run, and the C-arm follows", async () => {
  const arm = () => page.locator(".c-arm .detector").first().getAttribute("points");
  const first = await arm();
  await page.keyboard.press("End");
  await caption("Frame 3 · LAO 20°");
  assert.notEqual(await arm(), first);
  await page.getByRole("slider").fill("2");
  await page.keyboard.press("ArrowLeft");
  await caption("Frame 1");
  assert.equal(await arm(), first);
  const played = page.waitForRequest("**/frame-0003.png");
  await page.keyboard.press(" ");
  await played;
  await page.getByRole("button", { name: "Pause" }).click();
  await page.keyboard.press("Home");
  await caption("Frame 1");
});

test("a drag on the C-arm shows the vessels from behind, and a button leads back", async () => {
  const { x, y } = await page.locator(".c-arm").boundingBox();
  await page.mouse.move(x + 150, y + 50);
  await page.mouse.down();
  await page.mouse.move(x - 150, y + 50, { steps: 20 });
  await page.mouse.up();
  await page.keyboard.press("ArrowUp");
  await caption(/No X-ray at this angle · .AO 180° CRA 5°/);
  assert.deepEqual([await isVessel(50, 31), await isVessel(13, 31)], [false, true]);
  await page.getByRole("button", { name: "Back to the run" }).click();
  await caption("Frame 1 · LAO 0° CRA 0°");
});
