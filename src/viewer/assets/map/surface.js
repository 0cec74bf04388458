// Draws mesh.glb with three.js, in patient coordinates.

import * as three from "../vendor/three.js";

/** Millimetres before and behind the camera's centre that are drawn. */
const DEPTH = 3000;

/**
 * @param {WebGL2RenderingContext} context @param {ArrayBuffer} glb @param {string} color @param {AbortSignal} signal
 * @returns {(view: import("./camera.js").Camera) => void}
 */
export function surface(context, glb, color, signal) {
  const renderer = new three.WebGLRenderer({ canvas: context.canvas, context, alpha: true });
  const mesh = new three.Mesh(
    readGeometry(glb),
    new three.MeshPhongMaterial({ color, specular: "#555", shininess: 45 }),
  );
  // From glTF's metres with y up.
  mesh.rotation.x = Math.PI / 2;
  mesh.scale.setScalar(1000);
  const camera = new three.OrthographicCamera();
  const [lamp, sky] = [new three.DirectionalLight("#fff", 2.2), new three.HemisphereLight("#fff", "#334", 1)];
  const scene = new three.Scene().add(mesh, lamp, sky);
  signal.addEventListener("abort", () => {
    renderer.dispose();
    renderer.forceContextLoss();
  });

  let size = "";
  return ({ width, height, scale, centre, up, towardsViewer }) => {
    const wanted = [width, height, devicePixelRatio].join();
    if (size !== wanted) renderer.setDrawingBufferSize(width, height, Math.min(devicePixelRatio, 2));
    size = wanted;
    const [right, top] = [width / scale / 2, height / scale / 2];
    Object.assign(camera, { left: -right, right, top, bottom: -top, near: 0, far: 2 * DEPTH });
    camera.position.fromArray(towardsViewer).multiplyScalar(DEPTH).add({ x: centre[0], y: centre[1], z: centre[2] });
    camera.up.fromArray(up);
    camera.lookAt(...centre);
    camera.updateProjectionMatrix();
    lamp.position.set(-0.35, 0.45, 1).applyQuaternion(camera.quaternion);
    sky.position.fromArray(up);
    renderer.render(scene, camera);
  };
}

/** Reads the one mesh that the service writes. @param {ArrayBuffer} glb */
function readGeometry(glb) {
  const jsonLength = new DataView(glb).getUint32(12, true);
  const { meshes, accessors, bufferViews } = JSON.parse(new TextDecoder().decode(new Uint8Array(glb, 20, jsonLength)));
  /** @param {number} index @param {new (buffer: ArrayBuffer, start: number, length: number) => Float32Array | Uint32Array} Values @param {number} size */
  const attribute = (index, Values, size) => {
    const { bufferView, byteOffset = 0, count } = accessors[index];
    const start = 28 + jsonLength + (bufferViews[bufferView].byteOffset ?? 0) + byteOffset;
    return new three.BufferAttribute(new Values(glb, start, count * size), size);
  };
  const { attributes, indices } = meshes[0].primitives[0];
  return new three.BufferGeometry()
    .setAttribute("position", attribute(attributes.POSITION, Float32Array, 3))
    .setAttribute("normal", attribute(attributes.NORMAL, Float32Array, 3))
    .setIndex(attribute(indices, Uint32Array, 1));
}
