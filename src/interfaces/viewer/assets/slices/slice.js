// One slice or slab, as the route `slice` sends it.

/** @typedef {{level: number, width: number}} GreyWindow */

const HEADER_BYTES = 24;
const OPAQUE = 0xff000000;
const EACH_CHANNEL = 0x010101;
/**
 * Marching squares. The index has a bit for each corner in the lumen: top left, top right, bottom left, bottom right.
 * Each pair of letters is a line between the middles of two sides. Pixels that touch at a corner are joined.
 */
const LINES = ["", "lt", "tr", "lr", "lb", "tb", "ltbr", "br", "br", "trlb", "tb", "lb", "lr", "tr", "lt", ""];
/** @type {Record<string, number[]>} */
const MIDDLES = { l: [-0.5, 0], r: [0.5, 0], t: [0, -0.5], b: [0, 0.5] };

export class Slice {
  /** @type {Path2D | undefined} */
  #outline;

  /** @param {ArrayBuffer} buffer @param {string} job Whose lumen it holds @param {number} at @param {number} reach */
  constructor(buffer, job, at, reach) {
    const header = new DataView(buffer);
    this.job = job;
    this.at = at;
    this.reach = reach;
    this.bytes = buffer.byteLength;
    this.columns = header.getUint32(0, true);
    this.rows = header.getUint32(4, true);
    this.slope = header.getFloat64(8, true);
    this.intercept = header.getFloat64(16, true);
    this.rowBytes = Math.ceil(this.columns / 8);
    this.samples = new Uint16Array(buffer, HEADER_BYTES, this.columns * this.rows);
    this.lumen = new Uint8Array(buffer, HEADER_BYTES + this.samples.byteLength, this.rowBytes * this.rows);
    this.depths = new Int8Array(buffer, this.lumen.byteOffset + this.lumen.length);
  }

  /** Nothing outside the scan. `depth` is in slices from a slab's middle. @param {number} column @param {number} row */
  pixel(column, row) {
    const index = row * this.columns + column;
    if (column < 0 || column >= this.columns || !this.samples[index]) return undefined;
    return {
      intensity: this.samples[index] * this.slope + this.intercept,
      depth: this.depths[index] ?? 0,
      inLumen: this.#bit(column, row) === 1,
    };
  }

  /** @param {ImageData} image Of the slice's size @param {GreyWindow} window */
  paint(image, { level, width }) {
    const { samples } = this;
    const pixels = new Uint32Array(image.data.buffer);
    const gain = (255 * this.slope) / width;
    const offset = 255 * ((this.intercept - level) / width + 0.5) + 0.5;
    for (let index = 0; index < samples.length; index++) {
      const grey = samples[index] === 0 ? 0 : samples[index] * gain + offset;
      pixels[index] = OPAQUE | ((grey < 0 ? 0 : grey > 255 ? 255 : grey | 0) * EACH_CHANNEL);
    }
  }

  /** The lumen's border, in pixels from the slice's outer corner. */
  get outline() {
    if (this.#outline) return this.#outline;
    const path = (this.#outline = new Path2D());
    for (let y = 0; y <= this.rows; y++) {
      for (let byte = 0; byte <= this.rowBytes; byte++) {
        // Nine pixels of two rows, starting with the last one of the byte before.
        const above = (this.#byte(byte, y - 1) << 1) | (this.#byte(byte - 1, y - 1) >> 7);
        const below = (this.#byte(byte, y) << 1) | (this.#byte(byte - 1, y) >> 7);
        for (let bit = 0; bit < 8 && above | below; bit++) {
          const sides = LINES[((above >> bit) & 3) | (((below >> bit) & 3) << 2)];
          for (let end = 0; end < sides.length; end++) {
            const [right, down] = MIDDLES[sides[end]];
            path[end % 2 ? "lineTo" : "moveTo"](8 * byte + bit + right, y + down);
          }
        }
      }
    }
    return path;
  }

  /** @param {number} byte @param {number} row */
  #byte(byte, row) {
    const isInside = byte >= 0 && byte < this.rowBytes && row >= 0 && row < this.rows;
    return isInside ? this.lumen[row * this.rowBytes + byte] : 0;
  }

  /** @param {number} column @param {number} row */
  #bit(column, row) {
    return (this.#byte(column >> 3, row) >> (column & 7)) & 1;
  }
}
