// Draws mesh.glb with three.js, in patient coordinates.

import * as three from "../vendor/three.js";
import { outline, readGlb } from "./glb.js";

/** @import { Camera, Point } from "./camera.js" */

/** Millimetres before and behind the camera's centre that are drawn. */
const DEPTH = 3000;

export class Surface {
  #camera = new three.OrthographicCamera();
  #lamp = new three.DirectionalLight("#fff", 2.2);
  #sky = new three.HemisphereLight("#fff", "#334", 1);
  #size = "";
  /** The view that the canvas shows; empty once the mesh has changed. */
  #shown = "";
  #renderer;
  #mesh;
  #scene;
  #positions = new Float32Array();
  #triangles = new Uint32Array();
  /** @type {import("./glb.js").Places | undefined} */
  places;
  /** @type {Float32Array | undefined} */
  aneurysms;

  /** @param {HTMLCanvasElement} canvas @param {WebGL2RenderingContext} context @param {ArrayBuffer} glb @param {string} color @param {AbortSignal} signal */
  constructor(canvas, context, glb, color, signal) {
    this.canvas = canvas;
    const material = new three.MeshPhongMaterial({ color, specular: "#555", shininess: 45 });
    this.#mesh = new three.Mesh(new three.BufferGeometry(), material);
    this.load(glb);
    this.#scene = new three.Scene().add(this.#mesh, this.#lamp, this.#sky);
    this.#renderer = new three.WebGLRenderer({ canvas, context, alpha: true });
    canvas.addEventListener("webglcontextrestored", () => (this.#shown = ""), { signal });
    signal.addEventListener("abort", () => {
      this.#renderer.dispose();
      this.#renderer.forceContextLoss();
    });
  }

  /** Replaces the mesh. @param {ArrayBuffer} glb */
  load(glb) {
    const { positions, normals, triangles, places, aneurysms } = readGlb(glb);
    Object.assign(this, { places, aneurysms });
    this.#shown = "";
    this.#positions = /** @type {Float32Array<ArrayBuffer>} */ (positions);
    this.#triangles = triangles;
    this.#mesh.geometry.dispose();
    this.#mesh.geometry = new three.BufferGeometry()
      .setAttribute("position", new three.BufferAttribute(positions, 3))
      .setAttribute("normal", new three.BufferAttribute(normals, 3))
      .setIndex(new three.BufferAttribute(triangles, 1));
  }

  outline() {
    return outline(this.#positions);
  }

  /** @param {Float32Array} colours Linear red, green and blue for each vertex */
  paint(colours) {
    const { geometry, material } = this.#mesh;
    // Frees the buffer of the colours before.
    geometry.dispose();
    geometry.setAttribute("color", new three.BufferAttribute(colours, 3));
    material.setValues({ color: "#fff", vertexColors: true });
    material.needsUpdate = true;
    this.#shown = "";
  }

  /** @param {Camera} view */
  draw(view) {
    const { width, height, scale, centre, up, towardsViewer } = view;
    const [camera, size] = [this.#camera, [width, height, devicePixelRatio].join()];
    // A new cursor or an edit redraws the pane, and without a GPU the mesh would hold up the whole page.
    const wanted = `${size},${view.save()}`;
    if (wanted === this.#shown) return;
    this.#shown = wanted;
    if (size !== this.#size) this.#renderer.setDrawingBufferSize(width, height, Math.min(devicePixelRatio, 2));
    this.#size = size;
    const [right, top] = [width / scale / 2, height / scale / 2];
    Object.assign(camera, { left: -right, right, top, bottom: -top, near: 0, far: 2 * DEPTH });
    camera.position.fromArray(towardsViewer).multiplyScalar(DEPTH).add({ x: centre[0], y: centre[1], z: centre[2] });
    camera.up.fromArray(up);
    camera.lookAt(...centre);
    camera.updateProjectionMatrix();
    this.#lamp.position.set(-0.35, 0.45, 1).applyQuaternion(camera.quaternion);
    this.#sky.position.fromArray(up);
    this.#renderer.render(this.#scene, camera);
  }

  /** The nearest corner of the triangle that is seen at a pixel. @param {Camera} view @param {number} x @param {number} y */
  vertexAt(view, x, y) {
    return this.#hits(view, x, y).at(0)?.vertex;
  }

  /** The point halfway through the lumen that is seen at a pixel. @param {Camera} view @param {number} x @param {number} y */
  insideAt(view, x, y) {
    const [front, back] = this.#hits(view, x, y);
    return back ? view.unproject([x, y, (front.depth + back.depth) / 2]) : undefined;
  }

  /** The triangles over a pixel, from the front. @param {Camera} view @param {number} x @param {number} y */
  #hits(view, x, y) {
    const [sides, triangles] = [this.#sides(view, x, y), this.#triangles];
    const hits = [];
    for (let first = 0; first < triangles.length; first += 3) {
      if ((sides[triangles[first]] | sides[triangles[first + 1]] | sides[triangles[first + 2]]) !== 0b1111) continue;
      const corners = [0, 1, 2].map((corner) => view.project(this.#point(triangles[first + corner])));
      const areas = corners.map((_, corner) => {
        const [a, b] = [corners[(corner + 1) % 3], corners[(corner + 2) % 3]];
        return (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x);
      });
      const shares = areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
      const depth = shares.reduce((sum, share, corner) => sum + share * corners[corner][2], 0);
      if (shares.every((share) => share >= 0)) {
        hits.push({ depth, vertex: triangles[first + shares.indexOf(Math.max(...shares))] });
      }
    }
    return hits.sort((a, b) => b.depth - a.depth);
  }

  /**
   * For each vertex, a bit for left or right of a pixel and one for above or below. A triangle over it has all four.
   * @param {Camera} view @param {number} x @param {number} y
   */
  #sides(view, x, y) {
    const [originX, originY] = view.project([0, 0, 0]);
    const [across, above] = [(x - originX) / view.scale, (originY - y) / view.scale];
    const [positions, { right, up }] = [this.#positions, view];
    const sides = new Uint8Array(positions.length / 3);
    for (let vertex = 0, at = 0; vertex < sides.length; vertex++, at += 3) {
      const isLeft = positions[at] * right[0] + positions[at + 1] * right[1] + positions[at + 2] * right[2] < across;
      const isBelow = positions[at] * up[0] + positions[at + 1] * up[1] + positions[at + 2] * up[2] < above;
      sides[vertex] = (isLeft ? 0b0001 : 0b0010) | (isBelow ? 0b0100 : 0b1000);
    }
    return sides;
  }

  /** @param {number} vertex @returns {Point} */
  #point(vertex) {
    return [this.#positions[3 * vertex], this.#positions[3 * vertex + 1], this.#positions[3 * vertex + 2]];
  }
}
