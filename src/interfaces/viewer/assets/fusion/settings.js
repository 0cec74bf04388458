// How the scene is shown: at first as in fusion.json, or as a link says.

import { Store } from "../common/store.js";

/** @import { Camera, Point } from "../common/camera.js" */

/**
 * @typedef {object} Fusion fusion.json
 * @property {"registration" | "given" | "headers"} placement
 * @property {{angles: [number, number], centre: Point, span: number}} view
 * @property {{centre: Point, normal: Point, thickness: number, opacity: number, window: import("./anatomy.js").Window}} slab
 * @property {boolean} silhouette
 * @property {{to_voxels: number[][], voxel_size: number}} anatomy
 */
/**
 * @typedef {object} Settings
 * @property {Point} centre Of the slab, which turns about it
 * @property {Point | undefined} normal Without one, the slab faces the viewer
 * @property {number} thickness
 * @property {number} opacity
 * @property {number} level
 * @property {number} width
 * @property {boolean} silhouette
 */

/** Leaves out what makes no sense in a link. @param {Fusion} fusion @param {boolean} facing @param {URLSearchParams} link */
export function restore({ slab, silhouette }, facing, link) {
  /** @param {string} key @param {(value: number) => boolean} fits */
  const number = (key, fits) => [Number(link.get(key) || NaN)].find((value) => Number.isFinite(value) && fits(value));
  /** @param {string} key */
  const point = (key) => {
    const parts = link.get(key)?.split(",").map(Number);
    return parts?.length === 3 && parts.every(Number.isFinite) ? /** @type {Point} */ (parts) : undefined;
  };
  const linked = point("normal") ?? [0, 0, 0];
  const length = Math.hypot(...linked);
  const held = (link.has("normal") ? link.get("normal") === "facing" : facing) ? undefined : slab.normal;
  /** @type {Settings} */
  const settings = {
    centre: point("centre") ?? slab.centre,
    normal: length > 0 ? /** @type {Point} */ (linked.map((part) => part / length)) : held,
    thickness: number("thickness", (mm) => mm >= 0.01) ?? slab.thickness,
    opacity: number("opacity", (share) => share >= 0 && share <= 1) ?? slab.opacity,
    level: number("level", () => true) ?? slab.window.level,
    width: number("width", (width) => width > 0) ?? slab.window.width,
    silhouette: link.has("silhouette") ? link.get("silhouette") === "true" : silhouette,
  };
  return new Store(settings);
}

/** What `restore` reads. @param {Settings} settings */
export function toLink({ centre, normal, silhouette, ...numbers }) {
  /** @param {Point} point */
  const brief = (point) => point.map((part) => Number(part.toFixed(4))).join();
  return { centre: brief(centre), normal: normal ? brief(normal) : "facing", ...numbers, silhouette: `${silhouette}` };
}

/** The options of a job that draws this. @param {Settings} settings @param {Camera} camera */
export function toOptions({ centre, normal, thickness, opacity, level, width, silhouette }, camera) {
  return {
    angles: [camera.primary, camera.secondary],
    centre: camera.centre,
    span: camera.span,
    slab_centre: centre,
    slab_normal: normal ?? null,
    slab_thickness: thickness,
    slab_opacity: opacity,
    window: [level, width],
    no_silhouette: !silhouette,
  };
}
