// A registration, from its form to its page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { startBrowser, startService, watchedPage } from "./harness.js";

const SIDE = 20;

/** A cube of 1 mm voxels as NRRD, whose header places it at `x`. */
function scan(name, x, gain) {
  const values = Array.from({ length: SIDE ** 3 }, (_, at) => {
    const [x, y, z] = [at % SIDE, Math.floor(at / SIDE) % SIDE, Math.floor(at / SIDE ** 2)];
    return gain * (Math.sin(0.7 * x + 0.02 * y * y) + Math.sin(0.6 * y - 0.3 * z) + Math.sin(0.04 * z * z + 0.2 * x));
  });
  const header = `NRRD0004\ntype: float\ndimension: 3\nspace: LPS\nspace directions: (1,0,0) (0,1,0) (0,0,1)
space origin: (${x},0,0)\nsizes: ${SIDE} ${SIDE} ${SIDE}\nencoding: ascii\n\n`;
  return { name, mimeType: "text/plain", buffer: Buffer.from(header + values.join(" ")) };
}

test("the first page starts a registration, whose page has the picture, the verdict and the files", async (context) => {
  const [service, browser] = await Promise.all([startService(), startBrowser()]);
  context.after(() => Promise.all([browser.close(), service.stop()]));
  const faults = [];
  const page = await watchedPage(browser, service.origin, faults);
  await page.goto(service.origin);
  await page.getByRole("button", { name: "Registration" }).click();
  await page.setInputFiles("[name=fixed]", scan("fixed.nrrd", 0, 100));
  await page.setInputFiles("[name=moving]", scan("moving.nrrd", 30, -40));
  await page.getByLabel("Moving series").fill("3");
  await page.getByLabel("Resample the moving scan").check();
  await page.getByRole("button", { name: "Register the scans" }).click();
  await page.getByRole("heading", { name: "Good fit" }).waitFor({ timeout: 120_000 });
  await page.getByText("In the moving volume: the input is not DICOM").waitFor();
  assert.ok(Math.abs(parseFloat(await page.getByRole("cell").nth(3).textContent()) + 30) < 0.2);
  await page.waitForFunction(() => document.querySelector(".register-page img").naturalWidth === 1536);
  await page.getByRole("link", { name: "resampled.nii.gz" }).waitFor();
  assert.deepEqual(faults, []);
});
