// Shows one picture after another. The last stays until the next is decoded, so nothing flickers.

import { html } from "../common/dom.js";

export function screen() {
  const canvas = html("canvas", { role: "img", "aria-label": "X-ray with the vessels" });
  let [asked, shown] = [0, 0];

  /**
   * A picture that arrives after a later one is left out. `described` runs as it appears.
   * @param {Blob | Promise<Blob>} picture @param {() => void} described
   */
  async function show(picture, described) {
    const turn = ++asked;
    const bitmap = await createImageBitmap(await picture);
    if (turn > shown) {
      shown = turn;
      Object.assign(canvas, { width: bitmap.width, height: bitmap.height });
      canvas.getContext("2d")?.drawImage(bitmap, 0, 0);
      described();
    }
    bitmap.close();
  }
  return { canvas, show };
}
