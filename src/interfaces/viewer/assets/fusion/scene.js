// Draws the vessels, the slab and the silhouette with WebGL 2.

import { dot } from "../common/camera.js";
import { link, use } from "../common/gl.js";
import { uploadAnatomy } from "./anatomy.js";
import { NOTHING, PICTURE, WALLS } from "./shaders.js";

/** @import { Camera, Point } from "../common/camera.js" */
/** @import { Anatomy } from "./anatomy.js" */
/** @import { Fusion, Settings } from "./settings.js" */
/** @typedef {{positions: Float32Array, normals: Float32Array, triangles: Uint32Array}} Mesh */

/** Millimetres before and behind the camera's centre in which vessels are drawn. */
const DEPTH = 3000;
/** Samples along each side of a CSS pixel. */
const FINENESS = 2;
const NO_WALL = new Uint32Array(new Float32Array([NOTHING, 0, 0, 0]).buffer);

export class Scene {
  #gl;
  #fusion;
  #voxelCount;
  #texture;
  #corners;
  #programs;
  #mesh;
  #walls;
  #size = "";

  /** @param {WebGL2RenderingContext} gl @param {Mesh} mesh @param {Anatomy} anatomy @param {Fusion} fusion */
  constructor(gl, mesh, anatomy, fusion) {
    this.#gl = gl;
    this.#fusion = fusion;
    this.#voxelCount = anatomy.size;
    this.#corners = mesh.triangles.length;
    this.#programs = { walls: link(gl, WALLS), picture: link(gl, PICTURE) };
    this.#mesh = uploadMesh(gl, mesh);
    bindTexture(gl, gl.TEXTURE_3D, 1, gl.LINEAR);
    this.#texture = uploadAnatomy(gl, anatomy, fusion.slab.window);
    if (gl.getError() === gl.OUT_OF_MEMORY) throw new Error("the graphics card has no room for the anatomy");
    this.#walls = wallBuffer(gl);
    this.isThinned = this.#texture.strides.some((stride) => stride > 1);
  }

  /** @param {Camera} camera @param {Settings} settings @param {Point} normal */
  draw(camera, settings, normal) {
    const gl = this.#gl;
    const { width, height, scale, centre, right, up, towardsViewer: towards } = camera;
    const density = devicePixelRatio > 1 ? FINENESS : 1;
    this.#resize(width, height, density);

    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#walls);
    gl.viewport(0, 0, width * FINENESS, height * FINENESS);
    gl.clearBufferuiv(gl.COLOR, 0, NO_WALL);
    gl.clear(gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.CULL_FACE);
    const reach = [width / scale / 2, height / scale / 2, DEPTH];
    use(gl, this.#programs.walls, { right, up, towards, centre, reach });
    gl.bindVertexArray(this.#mesh);
    gl.drawElements(gl.TRIANGLES, this.#corners, gl.UNSIGNED_INT, 0);

    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.viewport(0, 0, width * density, height * density);
    use(gl, this.#programs.picture, {
      right,
      up,
      towards,
      samples: FINENESS / density,
      sampleMm: 1 / scale / FINENESS,
      silhouette: Number(settings.silhouette),
      ...this.#voxels(camera),
      ...this.#slab(camera, settings, normal),
    });
    gl.uniform1i(gl.getUniformLocation(this.#programs.picture, "anatomy"), 1);
    gl.bindVertexArray(null);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }

  /** The camera among the anatomy's voxels, and those in the texture. @param {Camera} camera */
  #voxels({ centre, right, up, towardsViewer }) {
    const rows = this.#fusion.anatomy.to_voxels;
    const { strides, size } = this.#texture;
    /** @param {Point} vector @param {number} last 1 for a position, 0 for a direction */
    const turned = (vector, last) => rows.map(([x, y, z, shift]) => dot([x, y, z], vector) + last * shift);
    return {
      voxelsAtCentre: turned(centre, 1),
      voxelsRight: turned(right, 0),
      voxelsUp: turned(up, 0),
      voxelsTowards: turned(towardsViewer, 0),
      voxelCount: this.#voxelCount,
      textureVoxels: size.map((count, axis) => count * strides[axis]),
      textureStart: size.map((count) => 0.5 / count),
    };
  }

  /** @param {Camera} camera @param {Settings} settings @param {Point} normal */
  #slab(camera, { centre, thickness, opacity, level, width }, normal) {
    const stored = this.#fusion.slab.window;
    const stepMm = Math.min(this.#fusion.anatomy.voxel_size / 2, thickness);
    return {
      slabNormal: normal,
      slabDistance: dot(normal, centre) - dot(normal, camera.centre),
      thickness,
      stepMm,
      stepOpacity: 1 - (1 - opacity) ** (stepMm / thickness),
      window: [stored.width / width, (stored.level - level) / width + 0.5],
    };
  }

  /** @param {number} width @param {number} height @param {number} density */
  #resize(width, height, density) {
    const [gl, size] = [this.#gl, [width, height, density].join()];
    if (size === this.#size) return;
    this.#size = size;
    Object.assign(gl.canvas, { width: width * density, height: height * density });
    const [columns, rows] = [width * FINENESS, height * FINENESS];
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RG32UI, columns, rows, 0, gl.RG_INTEGER, gl.UNSIGNED_INT, null);
    gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_COMPONENT24, columns, rows);
  }
}

/** @param {WebGL2RenderingContext} gl @param {Mesh} mesh */
function uploadMesh(gl, { positions, normals, triangles }) {
  const mesh = gl.createVertexArray();
  gl.bindVertexArray(mesh);
  [positions, normals].forEach((vectors, location) => {
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, vectors, gl.STATIC_DRAW);
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, 3, gl.FLOAT, false, 0, 0);
  });
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, triangles, gl.STATIC_DRAW);
  return mesh;
}

/** Its texture and depth buffer stay bound, and get their size later. @param {WebGL2RenderingContext} gl */
function wallBuffer(gl) {
  const [buffer, depths] = [gl.createFramebuffer(), gl.createRenderbuffer()];
  const walls = bindTexture(gl, gl.TEXTURE_2D, 0, gl.NEAREST);
  gl.bindFramebuffer(gl.FRAMEBUFFER, buffer);
  gl.bindRenderbuffer(gl.RENDERBUFFER, depths);
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, walls, 0);
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, depths);
  return buffer;
}

/** A new texture whose border continues. @param {WebGL2RenderingContext} gl @param {number} target @param {number} unit @param {number} filter */
function bindTexture(gl, target, unit, filter) {
  const texture = gl.createTexture();
  gl.activeTexture(gl.TEXTURE0 + unit);
  gl.bindTexture(target, texture);
  for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(target, name, filter);
  for (const name of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T, gl.TEXTURE_WRAP_R])
    gl.texParameteri(target, name, gl.CLAMP_TO_EDGE);
  return texture;
}
