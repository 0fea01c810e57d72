let canvas: OffscreenCanvas | undefined;
let image: ImageData | undefined;

/** A colour such as `#102030` as one opaque pixel of an `ImageData`. */
export function pixelOf(colour: string): number {
  const rgba = Uint8Array.from([1, 3, 5, 7], (at) => parseInt(`${colour}ff`.slice(at, at + 2), 16));
  return new Uint32Array(rgba.buffer)[0] ?? 0;
}

/** Dots of a few pixels each, gathered into one picture: a canvas takes far longer over thousands of small shapes. */
export class SpeckLayer {
  private readonly image: ImageData;
  private readonly pixels: Uint32Array;
  private readonly scale: number;
  private top = Infinity;
  private bottom = 0;

  constructor(private readonly context: CanvasRenderingContext2D) {
    const [width, height] = [Math.max(1, context.canvas.width), Math.max(1, context.canvas.height)];
    this.image = image = image?.width === width && image.height === height ? image : new ImageData(width, height);
    this.pixels = new Uint32Array(image.data.buffer);
    this.scale = context.getTransform().a;
  }

  /** A square about a centre, in the context's units. A pixel that it covers in part is inked in part. */
  add(x: number, y: number, halfSide: number, pixel: number): void {
    const { scale, pixels } = this;
    const { width, height, data } = this.image;
    const left = (x - halfSide) * scale;
    const right = Math.min(width, (x + halfSide) * scale);
    const top = (y - halfSide) * scale;
    const bottom = Math.min(height, (y + halfSide) * scale);
    this.top = Math.min(this.top, top);
    this.bottom = Math.max(this.bottom, bottom);
    for (let row = Math.max(0, Math.floor(top)); row < bottom; row++) {
      const down = Math.min(row + 1, bottom) - Math.max(row, top);
      for (let column = Math.max(0, Math.floor(left)); column < right; column++) {
        const at = row * width + column;
        const alpha = data[4 * at + 3] ?? 0;
        pixels[at] = pixel;
        data[4 * at + 3] = alpha + (255 - alpha) * down * (Math.min(column + 1, right) - Math.max(column, left));
      }
    }
  }

  /** Paints what was added, and leaves the shared picture blank. */
  finish(): void {
    const { scale, image: picture } = this;
    const { width, height } = picture;
    const top = Math.max(0, Math.floor(this.top));
    const rows = Math.ceil(this.bottom) - top;
    if (rows <= 0) return;
    if (canvas?.width !== width || canvas.height !== height) canvas = new OffscreenCanvas(width, height);
    canvas.getContext('2d')?.putImageData(picture, 0, 0, 0, top, width, rows);
    this.context.drawImage(canvas, 0, top, width, rows, 0, top / scale, width / scale, rows / scale);
    this.pixels.fill(0, top * width, (top + rows) * width);
  }
}
