// The reader's photograph, which every lesson takes for its IMAGE.

import { decoded } from "./decode.js";
import { storePhoto } from "./photo-store.js";
import { python } from "./python.js";
import { make, PHOTO, reason } from "./site.js";

const MOST_MB = 100;

/** @param {string} code */
export function withPhoto(code) {
  const line = () => `IMAGE = ${JSON.stringify(PHOTO)}`;
  return PHOTO ? code.replace(/^IMAGE = (".*?"|'.*?')/m, line) : code;
}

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
    ? "The text still describes the course's image."
    : "It is used in every lesson, and never leaves this browser.";
  place.append(said);
}
