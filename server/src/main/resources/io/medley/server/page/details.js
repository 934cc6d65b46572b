// What a selection does not carry of an item: its description, picture, attributes and availability.
// These can change without a new set, so whatever shows them is filled in again when the catalogue has changed.
import { get, orNull, path } from './api.js';
import { latest } from './tasks.js';

const MOST_KEPT = 1000;
const LONGEST_DESCRIPTION = 500;
const kept = new Map();
const fillers = new WeakMap();

function details(catalog, id) {
  const url = path`catalogs/${catalog}/items/${id}`;
  if (kept.size >= MOST_KEPT) kept.clear();
  if (!kept.has(url)) {
    kept.set(url, get(url).catch(orNull).then((item) => item && {
      title: item.title,
      available: item.available,
      attributes: item.attributes,
      description: item.description?.slice(0, LONGEST_DESCRIPTION) ?? '',
      // A browser goes by a picture's own bytes, but with this type it never runs them as SVG.
      picture: item.thumbnail && `data:image/png;base64,${item.thumbnail}`,
    }));
  }
  return kept.get(url);
}

/** Calls `fill` with the item's details, or null if it has gone, while the element is on the page. */
export function withDetails(element, catalog, id, fill) {
  const filler = async () => fill(await details(catalog, id));
  fillers.set(element, filler);
  element.classList.add('detailed');
  filler().catch(() => refreshDetails());
  return element;
}

export const refreshDetails = latest(async () => {
  kept.clear();
  await Promise.all([...document.querySelectorAll('.detailed')].map((element) => fillers.get(element)()));
}, 3000);
