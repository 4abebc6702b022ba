/** Small copies of the live picture, as the raw I420 pixels that the advice route takes. */
// 180 by 240 from an upright phone.
const PIXELS = 43_200;
const LONGEST_SIDE = 320;

const canvas = document.createElement("canvas");
const even = (length) => 2 * Math.floor(length / 2);

/** BT.601 in the limited range, as OpenCV reads it. Colour is kept for every fourth pixel. */
export function toI420({ data, width, height }) {
  const area = width * height;
  const planes = new Uint8ClampedArray(1.5 * area);
  for (let pixel = 0, quad = 0; pixel < area; pixel++) {
    const red = data[4 * pixel];
    const green = data[4 * pixel + 1];
    const blue = data[4 * pixel + 2];
    planes[pixel] = 16 + 0.257 * red + 0.504 * green + 0.098 * blue;
    if (pixel % 2 || Math.floor(pixel / width) % 2) continue;
    planes[area + quad] = 128 - 0.148 * red - 0.291 * green + 0.439 * blue;
    planes[1.25 * area + quad++] = 128 + 0.439 * red - 0.368 * green - 0.071 * blue;
  }
  return planes;
}

/** The whole picture, not mirrored, as it would be recorded. Null while there is none. */
export function grabFrame(video) {
  const { videoWidth, videoHeight } = video;
  if (!videoWidth || video.readyState < video.HAVE_CURRENT_DATA) return null;
  const scale = Math.min(Math.sqrt(PIXELS / (videoWidth * videoHeight)), LONGEST_SIDE / Math.max(videoWidth, videoHeight));
  const [width, height] = [videoWidth, videoHeight].map((side) => even(Math.round(side * scale)));
  Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d", { willReadFrequently: true });
  context.imageSmoothingQuality = "medium";
  context.drawImage(video, 0, 0, width, height);
  return { width, height, pixels: toI420(context.getImageData(0, 0, width, height)) };
}
