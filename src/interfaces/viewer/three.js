// The parts of three.js that the viewer uses. `npm run vendor` bundles them into assets/vendor/three.js.
export {
  BufferAttribute,
  BufferGeometry,
  DirectionalLight,
  HemisphereLight,
  Mesh,
  MeshPhongMaterial,
  OrthographicCamera,
  Scene,
  WebGLRenderer,
} from "three";
