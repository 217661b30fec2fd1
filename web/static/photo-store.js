// The reader's photograph, in IndexedDB: as it is stored, and converted to sRGB.

/** @typedef {{plain: Uint8Array, srgb: Uint8Array}} Copies */

/** @param {IDBTransactionMode} mode @param {(store: IDBObjectStore) => IDBRequest} ask @returns {Promise<any>} */
function asked(mode, ask) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("histlab-photo");
    opening.onupgradeneeded = () => opening.result.createObjectStore("photo");
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("photo", mode);
      const request = ask(transaction.objectStore("photo"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}

/** @returns {Promise<Copies | undefined>} */
export const storedPhoto = () => asked("readonly", (store) => store.get(1));

/** @param {Copies | undefined} copies */
export const storePhoto = (copies) => asked("readwrite", (store) => store.put(copies, 1));
