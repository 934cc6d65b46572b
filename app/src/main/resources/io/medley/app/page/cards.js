import { blob, get, path } from './api.js';
import { $, chip, h, hue, nameOf } from './dom.js';

export const MOST_SHOWN = 200;
const MOST_PICTURES = 1000;
const LONGEST_DESCRIPTION = 500;
const PICTURE_LIFE_MILLIS = 60_000;
const REACTIONS = { LIKE: '♥ Like', VIEW: 'Seen', DISLIKE: 'Dislike' };
const LEADS = {
  pairs: 'Goes with ', walks: 'Goes with ', factors: 'Liked by fans of ', content: 'Similar to ', labels: 'Shares labels with ',
};
const REASONS = {
  repeats: 'Once more', popularity: 'Popular', score: 'Highly scored', pin: 'Pinned', variety: 'For variety', query: 'Near your search',
};
const pictures = new Map();

/** The address of an item's thumbnail, or null. */
function picture(catalog, id) {
  const url = path`catalogs/${catalog}/thumbnails/${id}`;
  if (!(Date.now() - pictures.get(url)?.at < PICTURE_LIFE_MILLIS)) {
    forget(url);
    if (pictures.size >= MOST_PICTURES) forget(pictures.keys().next().value);
    pictures.set(url, { at: Date.now(), address: blob(url).then(URL.createObjectURL, () => null) });
  }
  return pictures.get(url).address;
}

function forget(url) {
  pictures.get(url)?.address.then((address) => address && URL.revokeObjectURL(address));
  pictures.delete(url);
}

/** The thumbnail, over a pattern in the colours of the item's labels. */
function cover(catalog, item) {
  const scatter = [...item.id].reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)) % 53, 7);
  const element = h('div', {
    class: 'cover',
    '--hue': hue(item.labels[0]),
    '--second': hue(item.labels.at(-1)),
    '--x': `${30 + scatter}%`,
  });
  picture(catalog, item.id).then((src) => {
    if (src) element.append(h('img', { src, alt: '', onerror: (event) => event.target.remove() }));
  });
  return element;
}

/** The item's description, which a selection does not carry. It shows why two items count as alike. */
function description(catalog, item) {
  const element = h('p', { class: 'description', dir: 'auto', hidden: true });
  get(path`catalogs/${catalog}/items/${item.id}`).then((whole) => {
    element.textContent = element.title = whole.description?.slice(0, LONGEST_DESCRIPTION) ?? '';
    element.hidden = !element.title;
  }, () => null);
  return element;
}

/** Why the item is in a user's set. The user's own item shows as its id until its title has come. */
function because(catalog, { source, items: [id] }) {
  const named = id !== undefined && source in LEADS;
  const element = h('p', { class: 'because' }, named ? LEADS[source] : REASONS[source] ?? source);
  if (named) {
    const name = element.appendChild(h('bdi', {}, id));
    get(path`catalogs/${catalog}/items/${id}`).then((own) => { name.textContent = own.title || id; }, () => null);
  }
  return element;
}

function card(catalog, item, react) {
  const button = ([kind, text]) =>
    h('button', { 'aria-label': `${text}: ${nameOf(item)}`, onclick: () => react(item, kind) }, text);
  return h('li', { class: 'card', 'data-id': item.id },
    cover(catalog, item),
    h('span', { class: 'rank', 'aria-hidden': true }),
    h('span', { class: 'fresh' }, 'New'),
    h('div', { class: 'body' },
      h('div', {}, h('h3', { title: nameOf(item), dir: 'auto' }, nameOf(item)), description(catalog, item)),
      h('div', {}, item.because && because(catalog, item.because),
        h('ul', { class: 'chips' }, item.labels.slice(0, 6).map(chip)))),
    react && h('div', { class: 'actions' }, Object.entries(REACTIONS).map(button)),
    moreLikeThis(item));
}

function moreLikeThis(item) {
  const onclick = ({ target }) => target.dispatchEvent(new CustomEvent('more-like-this', { bubbles: true, detail: item }));
  return h('button', { class: 'similar', 'aria-label': `More like this: ${nameOf(item)}`, onclick }, 'More like this');
}

/** A card with no rank and no reactions. */
export const plainCard = (catalog, item) => card(catalog, item, null);

let shown = new Map();

/** Shows a set. Cards that stay are kept, so that they slide to their new places and keep the focus. */
export function showCards(set, came, react) {
  const list = $('cards');
  const focused = list.contains(document.activeElement) ? document.activeElement : null;
  const focusedRank = [...list.children].indexOf(focused?.closest('.card'));
  const before = new Map([...list.children].map((each) => [each, each.getBoundingClientRect()]));
  const old = shown;
  shown = new Map(set.items.slice(0, MOST_SHOWN).map((item, index) => {
    const key = JSON.stringify([set.catalog, item.id, item.title, item.labels, item.because?.source, item.because?.items[0], !react]);
    const element = old.get(key) ?? card(set.catalog, item, react);
    element.querySelector('.rank').textContent = index + 1;
    element.classList.toggle('came', came.some((each) => each.id === item.id));
    return [key, element];
  }));
  list.style.setProperty('--columns', [5, 4, 6].find((n) => shown.size % n === 0) ?? 5);
  list.replaceChildren(...shown.values());
  if (focused) {
    const heir = list.children[Math.min(focusedRank, shown.size - 1)]?.querySelector('button');
    (focused.isConnected ? focused : heir)?.focus({ preventScroll: true });
  }
  if (matchMedia('(prefers-reduced-motion: reduce)').matches) return;
  for (const [element, from] of before) {
    const to = element.getBoundingClientRect();
    const translate = [`${from.x - to.x}px ${from.y - to.y}px`, '0 0'];
    if (element.isConnected) element.animate({ translate }, { duration: 400, easing: 'ease-out' });
  }
}

/** Shows a set as a short list, marking the items that another set lacks. */
export function showRows(id, set, other) {
  const shared = new Set(other.items.map((item) => item.id));
  $(id).replaceChildren(...set.items.slice(0, MOST_SHOWN).map((item) =>
    h('li', { 'data-id': item.id },
      cover(set.catalog, item),
      h('div', { class: 'text' }, h('span', {}, nameOf(item)), h('small', {}, item.labels.join(' · '))),
      !shared.has(item.id) && h('span', { class: 'only' }, 'only here'))));
}
