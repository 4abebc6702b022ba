/**
 * Finds the two ways of steering the dot that show no depth, and so can never pass.
 *
 * A phone that is carried round a still head keeps the face in its place and sees it from the side.
 * Turned from the wrist, it lets the face slide across the picture by the whole turn. If the head
 * follows it, the face stays in its place and looks no different.
 */
import { MOVE_DEGREES } from "../turn.js";

// A phone's usual focal length, in longer sides of the picture.
const FOCAL_LENGTH = 0.8;
// Looks that are closer together than this, in moves, differ mostly by noise.
const APART = 0.6;
const LEAST_PAIRS = 3;

// Of the phone's turn. Half an arc, which passes, slides the face by up to 0.7 through a long lens.
const WRIST_SLIDES_OVER = 0.8;
// Of the way that the phone went round. A head that follows by 0.6 still passes.
const HEAD_FOLLOWS_OVER = 0.75;

// The mesh reads too little of a nod, and takes a face near the picture's side for a turned one.
const PITCH_READ = 0.7;
const YAW_FOR_BEARING = 0.3;

const dot = (a, b) => a.x * b.x + a.y * b.y;
const minus = (a, b) => ({ x: a.x - b.x, y: a.y - b.y });
const areApart = (a, b) => Math.hypot(a.place.x - b.place.x, a.place.y - b.place.y) >= APART;

/** Where the face lies, in degrees. A place is mirrored and the frame is not. */
function bearing({ face, width, height }) {
  const degrees = (pixels) => (Math.atan(pixels / (FOCAL_LENGTH * Math.max(width, height))) * 180) / Math.PI;
  return face && { x: degrees(width / 2 - face.x), y: degrees(face.y - height / 2) };
}

/** From where the face is seen, in degrees. */
const viewpoint = (look) => look.pose && { x: look.pose.yaw - YAW_FOR_BEARING * bearing(look).x, y: look.pose.pitch / PITCH_READ };

/** How much of the phone's turn an angle shares: the median over pairs of looks, or null. */
function shareOfTurn(looks, angleOf) {
  const seen = looks.filter(angleOf);
  const shares = seen.flatMap((first, index) =>
    seen
      .slice(index + 1)
      .filter((second) => areApart(first, second))
      .map((second) => {
        const turn = minus(second.place, first.place);
        return dot(minus(angleOf(second), angleOf(first)), turn) / dot(turn, turn) / MOVE_DEGREES;
      }),
  );
  return shares.length < LEAST_PAIRS ? null : shares.sort((a, b) => a - b)[shares.length >> 1];
}

export const measureMove = (looks) => ({ slide: shareOfTurn(looks, bearing), view: shareOfTurn(looks, viewpoint) });

/** A face that fills the picture is gone before its slide can be measured. */
function slidOut(looks) {
  const away = looks.filter((look) => areApart(looks[0], look));
  return Boolean(looks[0]?.face) && away.length >= 2 && away.every(({ advice }) => advice === "no_face");
}

/** For the looks of one move: "wrist", "head", or null if it was good or cannot be judged. */
export function faultIn(looks) {
  const { slide, view } = measureMove(looks);
  if (slide === null) return slidOut(looks) ? "wrist" : null;
  if (slide > WRIST_SLIDES_OVER) return "wrist";
  // Without the networks there is no pose.
  if (view === null) return null;
  const wentRound = Math.min(1 - slide, 1);
  return 1 - view / wentRound > HEAD_FOLLOWS_OVER ? "head" : null;
}
