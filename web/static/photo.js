// The reader's photograph, which every lesson takes for its IMAGE.

import { decoded } from "./decode.js";
import { storePhoto } from "./photo-store.js";
import { python } from "./python.js";
import { make, PHOTO, reason } from "./site.js";

const MOST_MB = 100;

const IMAGE = /^IMAGE = (?:("(?:[^"\\\n]|\\["\\])*")|'([^'\\\n]*)')/m;

/** The name that some code gives IMAGE, if it does. @param {string} code @returns {string | undefined} */
export function imageIn(code) {
  const [, double, single] = code.match(IMAGE) ?? [];
  return double ? double.slice(1, -1).replace(/\\(.)/g, "$1") : single;
}

/** @param {string} code @param {string | undefined} from @param {string | undefined} to */
function renamed(code, from, to) {
  const line = () => `IMAGE = ${JSON.stringify(to)}`;
  return from && to && imageIn(code) === from ? code.replace(IMAGE, line) : code;
}

/** The photograph takes the place of the image that the `course` names. @param {string} code */
export const withPhoto = (code, course = code) => renamed(code, imageIn(course), PHOTO);

/** @param {string} code @param {string} course */
export const withoutPhoto = (code, course) => renamed(code, PHOTO, imageIn(course));

/** @param {File} file */
async function keep(file) {
  const { name, size } = file;
  if (size > MOST_MB * 2 ** 20) throw new Error(`${name} is over ${MOST_MB} MB. Choose another.`);
  const bytes = await file.arrayBuffer();
  /** @param {boolean} srgb */
  async function reduced(srgb) {
    /** @param {object} more @param {ArrayBuffer} [content] */
    const send = (more, content) =>
      "refusal" in more
        ? more
        : python().call("uploads.photograph", [{ name, before: PHOTO, srgb, ...more }], content);
    let answer = await send({}, bytes);
    if (answer.mostPixels) answer = await send(...(await decoded(name, bytes, answer)));
    if (answer.refusal) throw new Error(answer.refusal);
    return answer;
  }
  const [plain, srgb] = [await reduced(false), await reduced(true)];
  await storePhoto({ plain: plain.arrays.png, srgb: srgb.arrays.png });
  localStorage.setItem("histlab-photo", plain.name);
}

async function forget() {
  localStorage.removeItem("histlab-photo");
  await storePhoto(undefined).catch(() => {});
}

/** The page starts again after a choice, since both its Pythons need the file. @param {Element} place */
export function offerPhoto(place) {
  const said = make("span", { className: "state", role: "status" });
  const chooser = make("input", { type: "file", hidden: true });
  /** @param {() => Promise<void>} change */
  const attempt = (change) =>
    change().then(
      () => location.reload(),
      (error) => said.replaceChildren(reason(error)),
    );
  chooser.addEventListener("change", () => {
    const [file] = chooser.files ?? [];
    said.textContent = file ? `Reading ${file.name}…` : "";
    if (file) attempt(() => keep(file));
    chooser.value = "";
  });
  const words = PHOTO ? "Choose another photograph" : "Use my photograph";
  place.append(make("button", { onclick: () => chooser.click() }, words), chooser);
  const back = { className: "plain", onclick: () => attempt(forget) };
  if (PHOTO) place.append(make("button", back, "Back to the course's images"));
  said.textContent = PHOTO
    ? "The text, and a download of the notebook, keep to the course's image."
    : "It is used in every lesson, and never leaves this browser.";
  place.append(said);
}
