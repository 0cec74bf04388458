// Draws the lumen and the wall with WebGL 2.

import { link, use } from "../common/gl.js";

/** @import { Camera } from "../common/camera.js" */
/** @import { Shown, Tube } from "./tube.js" */

/** Millimetres before and behind the camera's centre that are drawn. */
const DEPTH = 3000;

const VERTEX = `#version 300 es
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 outwards;
uniform vec3 right, up, towards, centre, reach;
out vec3 facing;
out float height;
void main() {
  mat3 axes = mat3(right, up, -towards);
  gl_Position = vec4((position - centre) * axes / reach, 1);
  facing = normal * mat3(right, up, towards);
  height = dot(outwards, towards);
}`;

const FRAGMENT = `#version 300 es
precision highp float;
uniform vec3 colour;
uniform float opacity, cut, solid;
in vec3 facing;
in float height;
out vec4 pixel;
const vec3 LAMP = normalize(vec3(-0.35, 0.45, 1));
void main() {
  if (height > cut) discard;
  vec3 normal = normalize(facing.z < 0.0 ? -facing : facing);
  float light = max(dot(normal, LAMP), 0.0);
  float gloss = pow(max(dot(normal, normalize(LAMP + vec3(0, 0, 1))), 0.0), 45.0);
  // The back of a closed surface shows only through the cut, and a flat colour makes it the cut's face.
  bool onCut = solid > 0.0 && !gl_FrontFacing;
  pixel = opacity * vec4(onCut ? 0.5 * colour : colour * (0.28 + 0.72 * light) + 0.14 * gloss, 1);
}`;

export class Scene {
  #gl;
  #program;
  /** @type {Map<Tube, {array: WebGLVertexArrayObject, buffers: WebGLBuffer[]}>} */
  #uploaded = new Map();

  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    this.#gl = gl;
    this.#program = link(gl, [VERTEX, FRAGMENT]);
  }

  /** @param {Camera} camera @param {Shown[]} surfaces From the inside outwards */
  draw({ width, height, scale, centre, right, up, towardsViewer: towards }, surfaces) {
    const gl = this.#gl;
    const [columns, rows] = [width, height].map((pixels) => Math.round(pixels * Math.min(devicePixelRatio, 2)));
    if (gl.canvas.width !== columns || gl.canvas.height !== rows)
      Object.assign(gl.canvas, { width: columns, height: rows });
    gl.viewport(0, 0, columns, rows);
    gl.enable(gl.DEPTH_TEST);
    gl.depthFunc(gl.LEQUAL);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    this.#release(surfaces);
    const reach = [width / scale / 2, height / scale / 2, DEPTH];
    for (const { tube, colour, opacity, cut, solid } of [...surfaces].sort((a, b) => b.opacity - a.opacity)) {
      use(gl, this.#program, { right, up, towards, centre, reach, colour, opacity, cut, solid: Number(solid) });
      gl.bindVertexArray((this.#uploaded.get(tube) ?? this.#upload(tube)).array);
      // Depths go first, so that only the nearest layer of a translucent surface is blended.
      for (const coloured of opacity < 1 ? [false, true] : [true]) {
        gl.colorMask(coloured, coloured, coloured, coloured);
        gl.drawElements(gl.TRIANGLES, tube.triangles.length, gl.UNSIGNED_INT, 0);
      }
    }
  }

  /** @param {Tube} tube */
  #upload(tube) {
    const gl = this.#gl;
    const array = gl.createVertexArray();
    gl.bindVertexArray(array);
    const buffers = [tube.positions, tube.normals, tube.outwards, tube.triangles].map((values, location) => {
      const [buffer, isIndex] = [gl.createBuffer(), values === tube.triangles];
      const target = isIndex ? gl.ELEMENT_ARRAY_BUFFER : gl.ARRAY_BUFFER;
      gl.bindBuffer(target, buffer);
      gl.bufferData(target, values, gl.STATIC_DRAW);
      if (isIndex) return buffer;
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, 3, gl.FLOAT, false, 0, 0);
      return buffer;
    });
    this.#uploaded.set(tube, { array, buffers });
    return { array };
  }

  /** Frees what is no longer shown. @param {Shown[]} surfaces */
  #release(surfaces) {
    for (const [tube, { array, buffers }] of this.#uploaded) {
      if (surfaces.some((shown) => shown.tube === tube)) continue;
      this.#gl.deleteVertexArray(array);
      buffers.forEach((buffer) => this.#gl.deleteBuffer(buffer));
      this.#uploaded.delete(tube);
    }
  }
}
