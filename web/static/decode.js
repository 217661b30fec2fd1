// A photograph in a format that our Python here cannot read, and the browser may.

const NOTEBOOKS =
  'The notebooks open TIFF, HEIC, DICOM and more: see "Install the notebooks", at the foot of ' +
  "any lesson. Or export it as PNG or JPEG.";

/**
 * Its RGBA and what to add to the event; the levels are the file's, unless `srgb` asks for that.
 * @param {string} name @param {ArrayBuffer} bytes @param {{mostPixels: number, srgb: boolean}} asked
 * @returns {Promise<[object, ArrayBuffer?]>}
 */
export async function decoded(name, bytes, { mostPixels, srgb }) {
  try {
    const options = /** @type {const} */ ({
      colorSpaceConversion: srgb ? "default" : "none",
      premultiplyAlpha: "none",
    });
    const bitmap = await createImageBitmap(
      new Blob(srgb ? [bytes] : withoutProfile(bytes)),
      options,
    );
    const { width, height } = bitmap;
    if (width * height > mostPixels) {
      const size = `${Math.round((width * height) / 1e6)} megapixels`;
      return [
        {
          refusal: `${name} has ${size}, and the limit here is ${mostPixels / 1e6}. The notebooks open up to 250.`,
        },
      ];
    }
    const canvas = new OffscreenCanvas(width, height);
    const context = /** @type {OffscreenCanvasRenderingContext2D} */ (
      canvas.getContext("2d", { willReadFrequently: true })
    );
    context.drawImage(bitmap, 0, 0);
    bitmap.close();
    return [{ shape: [height, width] }, context.getImageData(0, 0, width, height).data.buffer];
  } catch {
    return [{ refusal: `This browser cannot open ${name}. ${NOTEBOOKS}` }];
  }
}

/** WebKit applies a file's colour profile whatever it is told. @param {ArrayBuffer} file */
function withoutProfile(file) {
  const [bytes, numbers] = [new Uint8Array(file.slice(0)), new DataView(file)];
  const word = (/** @type {number} */ at) => String.fromCharCode(...bytes.subarray(at, at + 4));
  if (word(0) === "\x89PNG") {
    const kept = [bytes.subarray(0, 8)];
    for (let at = 8, size = 0; at + 12 <= bytes.length; at += size) {
      size = numbers.getUint32(at) + 12;
      if (!/iCCP|gAMA|cHRM|cICP/.test(word(at + 4))) kept.push(bytes.subarray(at, at + size));
    }
    return kept;
  }
  // The other formats hold it as it is, and a decoder passes over one that lacks its signature.
  for (let at = bytes.indexOf(97); at >= 0; at = bytes.indexOf(97, at + 1)) {
    if (word(at) === "acsp" && /RGB |GRAY/.test(word(at - 20))) bytes.fill(0, at, at + 4);
  }
  return [bytes];
}
