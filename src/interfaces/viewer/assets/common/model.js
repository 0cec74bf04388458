import { request } from "./api.js";
import { html } from "./dom.js";

export const VESSEL_COLOUR = "#d9605a";

/** Loads a mesh.glb, and three.js with it. Gives nothing without WebGL. @param {string} url @param {AbortSignal} signal */
export async function loadModel(url, signal) {
  const canvas = html("canvas", { class: "surface" });
  const context = canvas.getContext("webgl2", { antialias: true });
  if (!context) return undefined;
  const [{ Surface }, response] = await Promise.all([import("./surface.js"), request(url, { signal })]);
  return new Surface(canvas, context, await response.arrayBuffer(), VESSEL_COLOUR, signal);
}
