// Tells Medley which cards came into view while the page was viewed as a user. They are sent when the
// user reacts or turns elsewhere: a skip is only known then, and the set must not change as it is read.
import { path, write } from './api.js';

/** For each card, the `catalog`, the `user` and the `selection` that it came with. */
const origins = new WeakMap();

/** By selection, the cards that have been seen and not reported. */
let seen = new Map();

const observer = new IntersectionObserver((entries) => {
  for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
    observer.unobserve(target);
    const origin = origins.get(target);
    const key = JSON.stringify(origin);
    if (!seen.has(key)) seen.set(key, { ...origin, cards: [] });
    seen.get(key).cards.push({ id: target.dataset.id, position: [...target.parentNode?.children ?? []].indexOf(target) });
  }
}, { threshold: 0.5 });

/** Counts the card as shown once half of it has been in view. */
export function watch(card, { catalog, user }, selection) {
  origins.set(card, { catalog, user, selection });
  observer.observe(card);
}

/** Throws if that fails, and then keeps them for the next time. */
export async function sendImpressions() {
  await Promise.all([...seen].map(async ([key, list]) => {
    const { catalog, user, selection, cards } = list;
    seen.delete(key);
    const items = [...new Set(cards.sort((a, b) => a.position - b.position).map((card) => card.id))];
    await write('POST', path`catalogs/${catalog}/impressions`, { user, selection, items }, {}, { keepalive: true }).catch((error) => {
      if (error.mayPass) seen.set(key, list);
      throw error;
    });
  }));
}

export function forgetImpressions() {
  seen = new Map();
}

const leave = () => sendImpressions().catch(console.warn);
addEventListener('hashchange', leave);
document.addEventListener('visibilitychange', () => document.hidden && leave());
