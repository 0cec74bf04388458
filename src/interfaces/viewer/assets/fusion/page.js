// The page of a fuse job.

import { getJson, request, rerun } from "../common/api.js";
import { card } from "../common/card.js";
import { fill, html } from "../common/dom.js";
import { outline, readGlb } from "../common/glb.js";
import { Pane } from "../common/pane.js";
import { mayWrite } from "../common/session.js";
import { attempt, button, errorNotice, hint, message, sentence } from "../common/widgets.js";
import { jobAddress } from "../shell/address.js";
import { downloads, warnings } from "../shell/job-parts.js";
import { loadAnatomy } from "./anatomy.js";
import { controls } from "./controls.js";
import { Scene } from "./scene.js";
import { restore, toLink, toOptions } from "./settings.js";

/** @import { Job } from "../common/api.js" */
/** @import { Fusion } from "./settings.js" */

/** @type {import("../shell/job.js").Page} */
export async function show(main, job, link, signal) {
  const { stage, cards, save } = await interactive(job, link, signal).catch((error) => {
    signal.throwIfAborted();
    return still(job, error);
  });
  const panel = html(
    "aside",
    { class: "panel", "aria-label": "Settings" },
    job.warnings.length > 0 && card("warnings-card", `Warnings (${job.warnings.length})`, true, ...warnings(job)),
    ...cards,
    card("summary-card", "This job", true, ...job.summary.map(sentence).map(hint)),
    card("downloads-card", "Downloads", true, downloads(job), ...save),
  );
  fill(main, html("div", { class: "surface-page fusion-page" }, stage, panel));
}

/** The service's picture, for a browser that cannot draw its own. @param {Job} job @param {unknown} error */
function still(job, error) {
  const picture = html("img", { src: job.results["fusion.png"], alt: "The vessels inside a slab of the anatomy" });
  return { stage: message("This picture cannot be turned", errorNotice(error), picture), cards: [], save: [] };
}

/** @param {Job} job @param {URLSearchParams} link @param {AbortSignal} signal */
async function interactive(job, link, signal) {
  const canvas = html("canvas");
  const gl = canvas.getContext("webgl2", { alpha: false, antialias: false, depth: false });
  if (!gl) throw new Error("WebGL 2 is not available");
  signal.addEventListener("abort", () => gl.getExtension("WEBGL_lose_context")?.loseContext());
  const [fusion, mesh, anatomy] = await Promise.all([
    /** @type {Promise<Fusion>} */ (getJson(job.results["fusion.json"], signal)),
    request(job.results["mesh.glb"], { signal }).then(async (response) => readGlb(await response.arrayBuffer())),
    loadAnatomy(job.results["fusion-anatomy.nii.gz"], signal),
  ]);
  let scene = new Scene(gl, mesh, anatomy, fusion);
  const store = restore(fusion, !job.options.slab_normal, link);

  let timer = 0;
  function draw() {
    scene.draw(pane.camera, store.state, slab.normal());
    slab.show();
    // Browsers limit how often the address may be replaced.
    const address = jobAddress(job.id, { camera: pane.saved, ...toLink(store.state) });
    clearTimeout(timer);
    timer = setTimeout(() => signal.aborted || history.replaceState(null, "", address), 150);
  }
  const [layer, points] = [html("div", { class: "model" }, canvas), outline(mesh.positions)];
  const keys = "Page Up and Page Down move the slab.";
  const pane = new Pane({ name: "fusion", title: "Fusion", points, margin: 5, layer, tools: [], keys, draw }, signal);
  const { centre, span, angles } = fusion.view;
  pane.saved = link.get("camera") ?? [...centre, span, ...angles].join();
  pane.offerViews();

  const farthest = points.reduce((most, point) => Math.max(most, distance(point, fusion.slab.centre)), 0);
  const slab = controls(store, pane.camera, fusion, Math.ceil(1.5 * farthest));
  pane.keys = { pageup: () => slab.push(1), pagedown: () => slab.push(-1) };
  store.watch(["centre", "normal", "thickness", "opacity", "level", "width", "silhouette"], () => pane.redraw());
  // Unless its loss is cancelled, a context is not restored.
  canvas.addEventListener("webglcontextlost", (event) => signal.aborted || event.preventDefault());
  canvas.addEventListener("webglcontextrestored", () => {
    scene = new Scene(gl, mesh, anatomy, fusion);
    pane.redraw();
  });

  const problem = html("div");
  const drawAgain = async () =>
    (location.hash = jobAddress((await rerun(job, toOptions(store.state, pane.camera))).id));
  const thinned =
    "The anatomy is too large for this browser, which shows only some of its voxels. fusion.png uses all.";
  return {
    stage: pane.element,
    cards: [scene.isThinned && html("p", { class: "notice warning" }, thinned), ...slab.cards],
    save: mayWrite() ? [button("Make a job of this view", () => attempt(problem, drawAgain)), problem] : [],
  };
}

/** @param {number[]} a @param {number[]} b */
function distance(a, b) {
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}
