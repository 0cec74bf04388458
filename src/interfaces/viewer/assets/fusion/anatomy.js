// Reads fusion-anatomy.nii.gz, as the service writes it, into a 3D texture.

import { request } from "../common/api.js";

/** @typedef {Awaited<ReturnType<typeof loadAnatomy>>} Anatomy */
/** @typedef {{level: number, width: number}} Window */

/** By NIfTI's code. */
const TYPES = { 2: Uint8Array, 4: Int16Array, 16: Float32Array, 512: Uint16Array };
/** 256 MB of texture. */
const MAX_VOXELS = 2 ** 27;
const LARGEST_HALF_FLOAT = 65_504;

/** @param {string} url @param {AbortSignal} signal */
export async function loadAnatomy(url, signal) {
  const { body } = await request(url, { signal });
  const file = await new Response(body?.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  const size = [...new Int16Array(file, 42, 3)];
  const [start, slope, intercept] = new Float32Array(file, 108, 3);
  const Values = TYPES[/** @type {keyof TYPES} */ (new Int16Array(file, 70, 1)[0])];
  return { size, slope, intercept, values: new Values(file, start, size[0] * size[1] * size[2]) };
}

/**
 * Fills the bound texture with the greys in widths of `window` from its level, where half floats are finest.
 * If they do not all fit, it takes every second or third along an axis. Gives those strides and the texture's size.
 * @param {WebGL2RenderingContext} gl @param {Anatomy} anatomy @param {Window} window
 */
export function uploadAnatomy(gl, { size, slope, intercept, values }, { level, width }) {
  const strides = size.map((count) => Math.ceil(count / gl.getParameter(gl.MAX_3D_TEXTURE_SIZE)));
  const kept = () => size.map((count, axis) => Math.ceil(count / strides[axis]));
  while (kept().reduce((a, b) => a * b) > MAX_VOXELS) strides[kept().indexOf(Math.max(...kept()))]++;
  const [columns, rows, slices] = kept();
  const [scale, offset] = [slope / width, (intercept - level) / width];
  const plane = new Float32Array(columns * rows);
  gl.texStorage3D(gl.TEXTURE_3D, 1, gl.R16F, columns, rows, slices);
  for (let slice = 0; slice < slices; slice++) {
    for (let row = 0, at = 0; row < rows; row++) {
      const first = (slice * strides[2] * size[1] + row * strides[1]) * size[0];
      for (let column = 0; column < columns; column++) {
        const shown = values[first + column * strides[0]] * scale + offset;
        plane[at++] = Math.max(-LARGEST_HALF_FLOAT, Math.min(LARGEST_HALF_FLOAT, shown));
      }
    }
    gl.texSubImage3D(gl.TEXTURE_3D, 0, 0, 0, slice, columns, rows, 1, gl.RED, gl.FLOAT, plane);
  }
  return { strides, size: [columns, rows, slices] };
}
