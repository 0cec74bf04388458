// The wall at another iso-value than the job's.

import { request } from "../common/api.js";

/** @import { Echo } from "./lumen.js" */
/** @import { Station, Tube } from "./tube.js" */

/**
 * Gives a function that takes one level at a time. The volume is loaded when it is first needed.
 * @param {string} url @param {Echo} echo @param {Station[]} axis @param {AbortSignal} signal
 * @returns {(level: number) => Promise<Tube>}
 */
export function wallMaker(url, echo, axis, signal) {
  /** @type {Worker | undefined} */
  let started;
  signal.addEventListener("abort", () => started?.terminate());
  async function start() {
    const voxels = new Uint8Array(await (await request(url, { signal })).arrayBuffer());
    const worker = new Worker(new URL("wall-worker.js", import.meta.url), { type: "module" });
    worker.postMessage({ voxels, echo, axis }, [voxels.buffer]);
    return worker;
  }
  return async (level) => {
    const worker = (started ??= await start());
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = () => {
        worker.terminate();
        started = undefined;
        reject(new Error("the browser could not make the wall at this value; try another"));
      };
      worker.postMessage(level);
    });
  };
}
