// A place is what the address says: a catalogue, a feed, a user, and any results that are open,
// for a `query` or `like` an item; or the `view` of a whole page. What it does not say is empty.
const PARTS = ['catalog', 'feed', 'user', 'query', 'like', 'view'];

export const address = (place) =>
  `#${new URLSearchParams(PARTS.filter((part) => place[part]).map((part) => [part, place[part]]))}`;

export function placeIn(hash) {
  const named = new URLSearchParams(hash.slice(1));
  return Object.fromEntries(PARTS.map((part) => [part, named.get(part) ?? '']));
}

export const withoutResults = (place) => ({ ...place, query: '', like: '' });

/** Shows a place at once. Unless it replaces the present one, Back returns from it. */
export function go(place, { replace = false, state = null } = {}) {
  const same = address(place) === location.hash;
  history[replace || same ? 'replaceState' : 'pushState'](state, '', address(place));
  dispatchEvent(new Event('hashchange'));
}
