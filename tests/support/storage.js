// The browser's storage, seen from beside the page.

/** @typedef {import("@playwright/test").Page} Page */

/** The keys on the IndexedDB shelf, after putting these texts there. @param {Page} page @param {Record<string, string>} [texts] */
export function shelfKeys(page, texts = {}) {
  return page.evaluate(async (texts) => {
    const opening = indexedDB.open("hedgeplan");
    opening.onupgradeneeded = () => opening.result.createObjectStore("shelf");
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const transaction = opening.result.transaction("shelf", "readwrite");
    for (const [key, text] of Object.entries(texts)) transaction.objectStore("shelf").put([new TextEncoder().encode(text)], key);
    const keys = transaction.objectStore("shelf").getAllKeys();
    await new Promise((resolve) => (transaction.oncomplete = resolve));
    opening.result.close();
    return keys.result.map(String);
  }, texts);
}

/** The keys of the drafts and journals in local storage, which wait for the shelf. @param {Page} page */
export const notes = (page) => page.evaluate(() => Object.keys(localStorage).filter((key) => /^hedgeplan\.(draft|journal)\./.test(key)));

/** Until the page is loaded again, nothing that it asks of IndexedDB is answered. @param {Page} page */
export const stallShelf = (page) => page.evaluate(() => void Object.assign(indexedDB, { open: () => ({}) }));

/** As releases did that kept drafts in local storage. @param {Page} page @param {string} id @param {string} draft @param {object | null} summary */
export function saveAsEarlierRelease(page, id, draft, summary) {
  return page.evaluate(({ id, draft, summary }) => {
    localStorage.setItem(`hedgeplan.draft.${id}`, draft);
    if (summary) localStorage.setItem(`hedgeplan.summary.${id}`, JSON.stringify({ products: 4, saved_at: Date.now(), revision: `${Math.random()}`, ...summary }));
  }, { id, draft, summary });
}
