// Makes the wall at each iso-value that it is sent, away from the page's thread. The first message has the volume.

import { isoSurface, padded } from "./iso-surface.js";
import { aroundAxis } from "./tube.js";

/** @type {{voxels: Uint8Array, echo: import("./lumen.js").Echo, axis: import("./tube.js").Station[]}} */
let volume;

addEventListener("message", ({ data }) => {
  if (typeof data !== "number") return void (volume = { ...data, ...padded(data.voxels, data.echo) });
  const wall = aroundAxis(isoSurface(volume.voxels, volume.echo, data), volume.axis);
  postMessage(wall, { transfer: Object.values(wall).map(({ buffer }) => buffer) });
});
