// The slices, judged by the pixels on the screen against a phantom whose shape is known.

import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";
import { startBrowser, startService, watchedPage } from "./harness.js";
import { BALLS, LUMEN, MIDDLE, VESSELS, beyondWall, inPatient, phantomNrrd } from "./slices-phantom.js";

const PLANES = ["axial", "coronal", "sagittal"];
const DIRECTIONS = { L: [0, 1], R: [0, -1], P: [1, 1], A: [1, -1], S: [2, 1], I: [2, -1] };
const faults = [];
const jobs = {};
let service, browser, page;

const api = async (path, init) => (await fetch(service.origin + path, init)).json();
const view = (plane) => page.locator(`.slice-view[data-plane="${plane}"]`);
const text = (plane, part) => view(plane).locator(part).textContent();
const press = (name) => page.getByRole("button", { name, exact: true }).click();
const state = (key) => page.evaluate((key) => window.store.state[key], key);
const near = (actual, expected, slack) => assert.ok(Math.abs(actual - expected) <= slack, `${actual} for ${expected}`);
const frame = () =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

async function settled() {
  await view("axial").waitFor({ state: "attached" });
  await frame();
  await page.waitForFunction(() => !document.querySelector(".slices [aria-busy]"));
  await frame();
}

async function set(changes) {
  await page.evaluate((changes) => window.store.set(changes), changes);
  await settled();
}

async function mapPhantom(isOblique) {
  const body = new FormData();
  body.append("file", phantomNrrd(isOblique), "phantom.nrrd");
  const job = await api(`/v1/jobs/${(await api("/v1/jobs", { method: "POST", body })).id}?wait=120`);
  assert.equal(job.status, "succeeded", job.error?.detail);
  return job;
}

/** Puts the slices alone on the page, with a store that the test can read. */
function mount(job) {
  return page.evaluate(async (job) => {
    const [{ slicePanes }, { Store }] = [
      await import("/viewer/slices/panes.js"),
      await import("/viewer/common/store.js"),
    ];
    const tree = await (await fetch(job.results["tree.json"])).json();
    window.leaving?.abort();
    Object.assign(window, { store: new Store({ cursor: window.store?.state.cursor }), leaving: new AbortController() });
    const { element } = slicePanes({ job, tree, store: window.store, signal: window.leaving.signal });
    Object.assign(element.style, { width: "1200px", height: "440px" });
    document.querySelector("main").replaceChildren(element);
  }, job);
}

async function open(job, { overlays = false } = {}) {
  await page.goto("about:blank");
  await page.goto(service.origin);
  await page.locator("#files").waitFor({ state: "attached" });
  await mount(job);
  for (const name of overlays ? [] : ["Outline", "Centrelines", "Crosshair"]) await press(name);
  await settled();
}

/**
 * The pixels of about a colour: their number, and their median place on the page and from the view's middle.
 * `inset` leaves out lines that are thinner than twice as many pixels, such as the blurred edges of other things.
 */
function find(plane, colour, slack, inset = 0) {
  const search = (canvas, [colour, slack, inset]) => {
    const { data, width, height } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const matches = (pixel) => colour.every((value, channel) => Math.abs(data[4 * pixel + channel] - value) <= slack);
    const around = [0, -1, 1, -width, width].map((step) => step * inset);
    const pixels = [...Array(width * height).keys()].filter((pixel) => around.every((step) => matches(pixel + step)));
    const median = (values) => values.sort((a, b) => a - b)[values.length >> 1] + 0.5;
    const [x, y] = [median(pixels.map((at) => at % width)), median(pixels.map((at) => Math.floor(at / width)))];
    const { left, top } = canvas.getBoundingClientRect();
    return { count: pixels.length, place: [left + x, top + y], offset: [x - width / 2, y - height / 2] };
  };
  return view(plane).locator("canvas").evaluate(search, [colour, slack, inset]);
}

/** Windows the slices so that only this ball is middle grey. */
async function findBall(plane, { intensity }) {
  await set({ window: `${intensity},20` });
  const found = await find(plane, [128, 128, 128], 100, 4);
  assert.ok(found.count > 300, `${found.count} pixels of the ball are on the ${plane} slice`);
  return found;
}

/** Pixels per millimetre, by the scale bar. */
async function scale(plane) {
  const bar = view(plane).locator(".scale-bar");
  return (await bar.boundingBox()).width / parseFloat(await bar.textContent());
}

async function middleOf(plane) {
  const { x, y, width, height } = await view(plane).boundingBox();
  return [x + width / 2, y + height / 2];
}

async function drag(from, to, button = "left") {
  await page.mouse.move(...from);
  await page.mouse.down({ button });
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up({ button });
  await settled();
}

before(async () => {
  service = await startService();
  browser = await startBrowser();
  page = await watchedPage(browser, service.origin, faults);
  [jobs.straight, jobs.oblique] = await Promise.all([false, true].map(mapPhantom));
});
after(() => Promise.all([browser?.close(), service?.stop()]));
afterEach(() => assert.deepEqual(faults.splice(0), []));

for (const kind of ["straight", "oblique"]) {
  test(`no slice of the ${kind} scan is mirrored, and its letters, scale and position are right`, async () => {
    await open(jobs[kind]);
    const [ball] = BALLS;
    await set({ cursor: inPatient(ball.centre) });
    for (const [plane, hanging, normal] of [
      ["axial", "RLAP", 2],
      ["coronal", "RLSI", 1],
      ["sagittal", "APSI", 0],
    ]) {
      const letters = await Promise.all(["left", "right", "top", "bottom"].map((side) => text(plane, `.side.${side}`)));
      assert.equal(letters.join(""), hanging);
      const [{ offset }, perMm] = [await findBall(plane, ball), await scale(plane)];
      [letters[1], letters[3]].forEach((letter, side) => {
        const [axis, sign] = DIRECTIONS[letter];
        near(offset[side] / perMm, sign * ball.centre[axis], 0.3);
      });
      const [letter, distance] = (await text(plane, ".position")).split(" ");
      assert.equal(DIRECTIONS[letter][0], normal);
      near(DIRECTIONS[letter][1] * distance, inPatient(ball.centre)[normal], 0.5);
    }
  });

  test(`the ruler measures a known length in the ${kind} scan`, async () => {
    await open(jobs[kind]);
    await set({ cursor: inPatient(BALLS[0].centre) });
    const ends = [await findBall("coronal", BALLS[0]), await findBall("coronal", BALLS[1])];
    await press("Ruler");
    await drag(ends[0].place, ends[1].place);
    const label = () => view("coronal").locator("canvas").getAttribute("aria-label");
    near(parseFloat((await label()).replace("Measured: ", "")), Math.hypot(17, 22), 0.3);
    for (const [key, isShown] of [
      ["ArrowDown", false],
      ["ArrowUp", true],
      ["Delete", false],
    ]) {
      await page.keyboard.press(key);
      await settled();
      assert.equal((await label()).startsWith("Measured"), isShown, key);
    }
  });

  test(`a click in a slab of the ${kind} scan lands in the vessel that it shows`, async () => {
    await open(jobs[kind]);
    await set({ cursor: inPatient([0, -4, 0]) });
    const [[x, y], perMm] = [await middleOf("coronal"), await scale("coronal")];
    const branch = [x - 5 * perMm, y - 4 * perMm];
    await page.mouse.move(...branch);
    assert.equal(await text("coronal", ".probe"), "40");
    await page.getByLabel("Slab thickness").fill("8");
    await settled();
    assert.match(await text("coronal", ".thickness"), /^MIP (29|30)\.\d mm$/);
    assert.equal(await text("coronal", ".probe"), `${LUMEN} · lumen`);
    await page.mouse.click(...branch);
    await page.waitForFunction(() => window.store.state.click);
    const { position } = await state("click");
    assert.deepEqual(await state("cursor"), position);
    const offset = position.map((value, axis) => value - MIDDLE[axis]);
    assert.ok(beyondWall(offset, VESSELS[1]) < -0.8, `${offset}`);
  });

  test(`a point picked on the map of the ${kind} scan lies in the lumen on all three slices`, async () => {
    const job = jobs[kind];
    const [map, tree] = await Promise.all([api(job.results["map.json"]), api(job.results["tree.json"])]);
    await page.goto("about:blank");
    await page.goto(`${service.origin}/#/jobs/${job.id}`);
    await page.locator("#task-check").click();
    await page.locator("#map-pane #branches").waitFor({ state: "attached" });
    await settled();
    assert.equal(tree.branches.length, 3);
    for (const { nodes } of tree.branches) {
      const node = nodes[nodes.length >> 1];
      const place = await page.locator("#map-pane #map").evaluate((group, position) => {
        const { x, y } = new DOMPoint(...position).matrixTransform(group.getScreenCTM());
        return [x, y];
      }, map.positions[node]);
      await page.mouse.click(...place);
      await settled();
      for (const [index, plane] of PLANES.entries()) {
        assert.equal(await text(plane, ".probe"), `${LUMEN} · lumen`, plane);
        const [letter, distance] = (await text(plane, ".position")).split(" ");
        near(DIRECTIONS[letter][1] * distance, tree.nodes[node].position[2 - index], 1.2);
      }
    }
  });
}

test("the wheel and the keys scroll by whole slices, and stop at the scan's end", async () => {
  await open(jobs.straight);
  await set({ cursor: inPatient([1, 2, 0.45]) });
  await page.mouse.move(...(await middleOf("axial")));
  await page.mouse.wheel(0, 120);
  await page.waitForFunction((z) => window.store.state.cursor[2] < z, MIDDLE[2]);
  await view("axial").locator(".slice-stage").focus();
  for (const [key, z] of [
    ["Shift", -0.45],
    ["ArrowUp", 0.45],
    ["PageDown", -8.55],
    ["End", -21.15],
    ["ArrowDown", -21.15],
  ]) {
    await page.keyboard.press(key);
    await settled();
    (await state("cursor")).forEach((value, axis) => near(value, inPatient([1, 2, z])[axis], 1e-6));
    near(parseFloat((await text("axial", ".position")).slice(2)), MIDDLE[2] + z, 0.051);
  }
});

test("slices that a fast scroll has passed are not asked for, and those ahead are", async () => {
  await open(jobs.straight);
  await set({ cursor: inPatient([0, 0, 21.15]) });
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const asked = [];
  await page.route("**/slice?*", async (route) => {
    asked.push(Math.round((MIDDLE[2] + 21.15 - new URL(route.request().url()).searchParams.get("at")) / 0.9));
    await released;
    await route.continue();
  });
  await view("axial").locator(".slice-stage").focus();
  for (let slice = 0; slice < 12; slice++) await page.keyboard.press("ArrowDown");
  const ahead = page.waitForResponse((response) =>
    response.url().includes(`at=${(MIDDLE[2] + 21.15 - 0.9 * 14).toFixed(2)}`),
  );
  release();
  await ahead;
  assert.deepEqual(asked.slice(0, 5), [1, 2, 12, 13, 14]);
  await page.unrouteAll({ behavior: "wait" });
});

test("a drag and a preset set the window; drags and double clicks pick nothing", async () => {
  await open(jobs.straight);
  await set({ cursor: inPatient([0, 2, -8]) });
  await page.getByLabel("Window of the slices").selectOption({ label: "CT soft tissue" });
  await settled();
  assert.equal(await state("window"), "40,400");
  assert.ok((await find("axial", [128, 128, 128], 1)).count > 50_000);
  const [x, y] = await middleOf("axial");
  await drag([x, y], [x + 60, y + 40]);
  const [level, width] = (await state("window")).split(",").map(Number);
  assert.ok(level > 60 && width > 450, `${level},${width}`);
  const grey = 255 * ((40 - level) / width + 0.5);
  assert.ok((await find("axial", [grey, grey, grey], 1)).count > 50_000);

  const [trunk, fitted] = [() => find("axial", [230, 230, 230], 25), await scale("axial")];
  await set({ window: "240,400" });
  const { place } = await trunk();
  await drag([x, y], [x + 30, y - 20], "middle");
  assert.deepEqual((await trunk()).place, [place[0] + 30, place[1] - 20]);
  await drag([x, y], [x, y + 80], "right");
  assert.ok((await scale("axial")) > 1.5 * fitted);
  await press("Fit");
  await settled();
  near(await scale("axial"), fitted, 0.01);

  for (const shown of [1, 3]) {
    await page.mouse.dblclick(...(await middleOf("sagittal")));
    await settled();
    assert.equal(await page.locator(".slice-view:visible").count(), shown);
  }
  assert.deepEqual(await state("cursor"), inPatient([0, 2, -8]));
  // Clicks are reported in order, so none of the above can follow this one.
  await page.evaluate(() => window.store.watch(["click"], ({ click }) => (window.clicks ??= []).push(Boolean(click))));
  await page.mouse.click(x, y);
  await page.waitForFunction(() => window.store.state.click);
  assert.deepEqual(await page.evaluate(() => window.clicks), [false, true]);
});

test("the outline and the centreline lie on the vessel, and the views follow a highlight and the cursor", async () => {
  await open(jobs.oblique, { overlays: true });
  await set({ cursor: inPatient([0, 2, -8]), window: "240,400" });
  const marks = { Outline: [53, 224, 207], Centrelines: [47, 125, 255] };
  const trunk = await find("axial", [255, 255, 255], 20);
  for (const [name, colour] of Object.entries(marks)) {
    const { place } = await find("axial", colour, 45);
    const perMm = await scale("axial");
    place.forEach((value, side) => near(value, trunk.place[side], 0.6 * perMm));
    await press(name);
    await settled();
    assert.equal((await find("axial", colour, 45)).count, 0);
  }
  const [pink, points] = [[255, 95, 210], [VESSELS[1].from, VESSELS[1].to].map(inPatient)];
  await set({ highlight: { points }, cursor: inPatient([-5, 5, 4]) });
  for (const plane of PLANES) (await find(plane, pink, 20)).offset.forEach((pixels) => near(pixels, 0, 5));

  await view("axial").locator(".slice-stage").focus();
  for (let step = 0; step < 3; step++) await page.keyboard.press("+");
  await set({ highlight: undefined, cursor: inPatient(BALLS[1].centre) });
  (await findBall("axial", BALLS[1])).offset.forEach((pixels) => near(pixels, 0, 8));
});

test("the views zoom by a pinch, which neither picks nor changes the window", async () => {
  await open(jobs.straight);
  const [[x, y], fitted] = [await middleOf("axial"), await scale("axial")];
  const screen = await page.context().newCDPSession(page);
  const touch = (type, ...places) =>
    screen.send("Input.dispatchTouchEvent", { type, touchPoints: places.map((x, id) => ({ x, y, id })) });
  await touch("touchStart", x - 40, x + 40);
  await touch("touchMove", x - 80, x + 80);
  await touch("touchEnd");
  await settled();
  near((await scale("axial")) / fitted, 2, 0.02);
  assert.deepEqual([await state("window"), await state("cursor")], [undefined, undefined]);
  await touch("touchStart", x);
  await touch("touchEnd");
  await page.waitForFunction(() => window.store.state.click);
});

test("the views stay as they are for another job on the scan, and say so once it is deleted", async () => {
  const job = await mapPhantom(false);
  await open(job);
  await page.getByLabel("Slab thickness").fill("3");
  await view("axial").locator(".slice-stage").press("+");
  await settled();
  const look = async () => [await scale("axial"), await text("axial", ".where")];
  const earlier = await look();
  await mount(job);
  await settled();
  assert.deepEqual(await look(), earlier);

  await fetch(`${service.origin}/v1/datasets/${job.inputs.input}`, { method: "DELETE" });
  await view("axial").locator(".slice-stage").press("PageDown");
  await page.getByText("The job's scan has been deleted").waitFor();
  assert.equal(await page.locator(".slices canvas").count(), 0);
  assert.ok(faults.splice(0).every((fault) => fault.includes("422")));
});
