// The lumen and the wall in 3D, and the card that sets their look.

import { request } from "../common/api.js";
import { card } from "../common/card.js";
import { fill, html } from "../common/dom.js";
import { percent } from "../common/format.js";
import { readGlb } from "../common/glb.js";
import { latest } from "../common/latest.js";
import { slider } from "../common/slider.js";
import { Store } from "../common/store.js";
import { button, choice, errorNotice, field } from "../common/widgets.js";
import { Scene } from "./scene.js";
import { aroundAxis } from "./tube.js";
import { wallMaker } from "./wall.js";

/** @import { Job } from "../common/api.js" */
/** @import { Camera, Point } from "../common/camera.js" */
/** @import { Echo } from "./lumen.js" */
/** @import { Shown, Station, Tube } from "./tube.js" */
/** @typedef {NonNullable<Awaited<ReturnType<typeof loadSurfaces>>>} Surfaces */

/** @type {Record<string, Point>} */
const COLOURS = { lumen: [0.9, 0.38, 0.35], wall: [0.93, 0.84, 0.7] };
/** Millimetres in front of the axis, beyond any vessel. */
const UNCUT = 1000;

/** Gives nothing without WebGL. @param {Job} job @param {Echo} echo @param {Station[]} axis @param {AbortSignal} signal */
export async function loadSurfaces(job, echo, axis, signal) {
  const canvas = html("canvas");
  const gl = canvas.getContext("webgl2", { antialias: true });
  if (!gl) return undefined;
  signal.addEventListener("abort", () => gl.getExtension("WEBGL_lose_context")?.loseContext());
  /** @param {string} name */
  const load = async (name) =>
    aroundAxis(readGlb(await (await request(job.results[name], { signal })).arrayBuffer()), axis);
  const [lumen, jobsWall] = await Promise.all([load("mesh.glb"), load("wall.glb")]);
  const look = new Store({ lumen: 1, wall: 1, cutaway: "wall", level: echo.iso_value, mesh: jobsWall });

  let scene = new Scene(gl);
  // Unless its loss is cancelled, a context is not restored.
  canvas.addEventListener("webglcontextlost", (event) => signal.aborted || event.preventDefault());
  canvas.addEventListener("webglcontextrestored", () => (scene = new Scene(gl)));

  /** @returns {Shown[]} */
  function shown() {
    const { cutaway, mesh, ...opacity } = look.state;
    const [lumenCut, wallCut] = [cutaway === "both", cutaway !== "none"].map((isCut) => (isCut ? 0 : UNCUT));
    return [
      { tube: lumen, colour: COLOURS.lumen, opacity: opacity.lumen, cut: lumenCut, solid: false },
      { tube: mesh, colour: COLOURS.wall, opacity: opacity.wall, cut: wallCut, solid: wallCut === 0 },
    ].filter(({ opacity }) => opacity > 0);
  }
  const remake = wallMaker(job.results["echo.bin"], echo, axis, signal);
  return {
    canvas,
    shown,
    card: lookCard(look, async (level) => (level === echo.iso_value ? jobsWall : remake(level))),
    /** @param {Camera} camera */
    draw: (camera) => scene.draw(camera, shown()),
    /** @param {() => void} redraw */
    onChange(redraw) {
      look.watch(["lumen", "wall", "cutaway", "mesh"], redraw);
      canvas.addEventListener("webglcontextrestored", redraw);
    },
  };
}

/**
 * @param {Store<{lumen: number, wall: number, cutaway: string, level: number, mesh: Tube}>} look
 * @param {(level: number) => Promise<Tube>} wallAt
 */
function lookCard(look, wallAt) {
  /** @param {"lumen" | "wall" | "level"} key @returns {import("../common/slider.js").Value} */
  const setting = (key) => ({ get: () => look.state[key], set: (value) => look.set({ [key]: value }) });
  const sliders = [
    slider("Lumen's opacity", [0, 1, 0.05], (share) => percent(100 * share), setting("lumen")),
    slider("Wall's opacity", [0, 1, 0.05], (share) => percent(100 * share), setting("wall")),
    slider("Wall's iso-value", [1, 254, 1], (grey) => `${Math.round(grey)}`, setting("level")),
  ];
  const [jobsLevel, problem] = [look.state.level, html("div")];
  const reset = button("Back to the job's iso-value", () => look.set({ level: jobsLevel }));
  const queue = latest(sliders[2].element, (error) => fill(problem, errorNotice(error)));
  look.watch(["lumen", "wall", "level"], () => sliders.forEach(({ show }) => show()));
  look.watch(["level"], ({ level }) => {
    reset.hidden = level === jobsLevel;
    fill(problem);
    queue(
      () => wallAt(level),
      (mesh) => look.set({ mesh }),
    );
  });
  const cuts = { wall: "The wall's near half", both: "The near half of both", none: "Nothing" };
  const cutaway = choice("Cut away", cuts, look.state.cutaway, (cutaway) => look.set({ cutaway }));
  const controls = [field("Cut away", cutaway), ...sliders.map(({ element }) => element)];
  return card("look-card", "3D view", true, ...controls, reset, problem);
}
