// Reads mesh.glb into patient coordinates.

/** @typedef {{branch: Float32Array, along: Float32Array}} Places Of each vertex; the branch is -1 if there is none. */

/** Reads the one mesh that the service writes, which may be empty. @param {ArrayBuffer} glb */
export function readGlb(glb) {
  const jsonLength = new DataView(glb).getUint32(12, true);
  const { meshes, accessors, bufferViews } = JSON.parse(new TextDecoder().decode(new Uint8Array(glb, 20, jsonLength)));
  if (!meshes) return { positions: new Float32Array(), normals: new Float32Array(), triangles: new Uint32Array() };
  /** @param {number} index @param {number} size */
  const floats = (index, size) => {
    const { bufferView, byteOffset = 0, count } = accessors[index];
    return new Float32Array(
      glb,
      28 + jsonLength + (bufferViews[bufferView].byteOffset ?? 0) + byteOffset,
      count * size,
    );
  };
  const { attributes, indices } = meshes[0].primitives[0];
  const { byteOffset, length } = floats(indices, 1);
  return {
    positions: toPatient(floats(attributes.POSITION, 3), 1000),
    normals: toPatient(floats(attributes.NORMAL, 3), 1),
    triangles: new Uint32Array(glb, byteOffset, length),
    /** @type {Places | undefined} */
    places: attributes._BRANCH && { branch: floats(attributes._BRANCH, 1), along: floats(attributes._ALONG, 1) },
    /** For each vertex, the aneurysm that it lies on, or -1. @type {Float32Array | undefined} */
    aneurysms: attributes._ANEURYSM && floats(attributes._ANEURYSM, 1),
  };
}

/** Enough of the vertices to fit a camera to. @param {Float32Array} positions @returns {import("./camera.js").Point[]} */
export function outline(positions) {
  const step = 3 * Math.ceil(positions.length / 3 / 50_000);
  return Array.from({ length: Math.ceil(positions.length / step) }, (_, index) => {
    const at = index * step;
    return [positions[at], positions[at + 1], positions[at + 2]];
  });
}

/** From glTF's axes, with y up, in place. @param {Float32Array} vectors @param {number} scale */
function toPatient(vectors, scale) {
  for (let at = 0; at < vectors.length; at += 3) {
    const up = vectors[at + 1];
    vectors[at] *= scale;
    vectors[at + 1] = -scale * vectors[at + 2];
    vectors[at + 2] = scale * up;
  }
  return vectors;
}
