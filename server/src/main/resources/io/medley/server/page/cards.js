import { path, write } from './api.js';
import { attributesOf, availabilityOf } from './attributes.js';
import { withDetails } from './details.js';
import { $, chip, h, hue, nameOf, sayOutcome } from './dom.js';
import { sendImpressions, watch } from './impressions.js';

export const MOST_SHOWN = 200;
const LARGEST_ICON = 48;
const REACTIONS = { LIKE: '♥ Like', VIEW: 'Seen', DISLIKE: 'Dislike' };

/** For each source of a reason, its words alone, and those before the item behind it. */
const REASONS = new Map(Object.entries({
  pairs: ['From what people choose together', 'Goes with '],
  walks: ['From what people choose together', 'Linked by others’ choices to '],
  fans: ['From what its fans like lately', 'Lately liked by fans of '],
  factors: ['From learned tastes', 'Close in taste to '],
  content: ['For its content', 'Similar to '],
  labels: ['For its labels', 'Shares a label with '],
  repeats: ['Met before'],
  popularity: ['For its popularity'],
  score: ['For its score'],
  trending: ['Trending'],
  newest: ['New'],
  history: ['Met before'],
  query: ['Found by the search'],
  candidates: ['One of the given candidates'],
  explore: ['On trial'],
  pin: ['Pinned'],
  variety: ['Fills a free place'],
}));

/** The thumbnail, or else a pattern in the colours of the item's labels. */
function cover(catalog, item) {
  const scatter = [...item.id].reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)) % 53, 7);
  const element = h('div', {
    class: 'cover',
    '--hue': hue(item.labels[0]),
    '--second': hue(item.labels.at(-1)),
    '--x': `${30 + scatter}%`,
  });
  const onload = ({ target: image }) =>
    image.classList.toggle('icon', Math.max(image.naturalWidth, image.naturalHeight) <= LARGEST_ICON);
  return withDetails(element, catalog, item.id, (details) => {
    const src = details?.picture;
    if (src === element.firstChild?.src) return;
    element.replaceChildren(...(src ? [h('img', { src, alt: '', onload, onerror: ({ target }) => target.remove() })] : []));
  });
}

/** The item's description, which shows why two items count as alike. */
function description(catalog, item) {
  const element = h('p', { class: 'description', dir: 'auto', hidden: true });
  return withDetails(element, catalog, item.id, (details) => {
    element.textContent = element.title = details?.description ?? '';
    element.hidden = !element.title;
  });
}

/** An item's name, which is its id until its title has come. */
export function titleOf(catalog, id) {
  const element = h('bdi', {}, id);
  return withDetails(element, catalog, id, (details) => { element.textContent = details?.title || id; });
}

function because(catalog, { source, items: [id], matched }) {
  if (matched?.length) return h('p', { class: 'because' }, `Matches by ${matched.join(', ')}`);
  const [alone, lead] = REASONS.get(source) ?? [source];
  return h('p', { class: 'because' }, lead && id !== undefined ? [lead, titleOf(catalog, id)] : alone);
}

/** Buttons that send feedback in the user's name, and the line that says when that fails. */
function reactions({ catalog, user }, item, selection) {
  const outcome = h('p', { class: 'outcome', role: 'alert' });
  const react = async (kind, pressed) => {
    sayOutcome(outcome, '');
    try {
      await sendImpressions();
      await write('POST', path`catalogs/${catalog}/feedback`, { user, item: item.id, kind, selection });
      // A view does not undo an opinion.
      for (const button of buttons) if (kind !== 'VIEW' || button === pressed) button.ariaPressed = button === pressed;
    } catch (error) {
      sayOutcome(outcome, `Not sent: ${error.message}`, true);
    }
  };
  const buttons = Object.entries(REACTIONS).map(([kind, text]) =>
    h('button', { 'aria-label': `${text}: ${nameOf(item)}`, onclick: ({ target }) => react(kind, target) }, text));
  return [outcome, h('div', { class: 'actions' }, buttons)];
}

function moreLikeThis(item) {
  const onclick = ({ target }) => target.dispatchEvent(new CustomEvent('more-like-this', { bubbles: true, detail: item.id }));
  return h('button', { class: 'similar', 'aria-label': `More like this: ${nameOf(item)}`, onclick }, 'More like this');
}

/** The place gives the `catalog`, any `user`, and whether the token `mayWrite`. The selection is the answer's id. */
function card(place, item, selection) {
  const { catalog } = place;
  const isUser = place.user && place.mayWrite;
  const element = h('li', { class: 'card', 'data-id': item.id },
    cover(catalog, item),
    h('span', { class: 'rank', 'aria-hidden': true }),
    h('span', { class: 'fresh' }, 'New'),
    availabilityOf(catalog, item.id),
    h('div', { class: 'body' },
      h('div', {}, h('h3', { title: nameOf(item), dir: 'auto' }, nameOf(item)), description(catalog, item), attributesOf(catalog, item.id)),
      h('div', {}, item.because && because(catalog, item.because),
        h('ul', { class: 'chips' }, item.labels.slice(0, 6).map(chip)))),
    isUser && reactions(place, item, selection),
    moreLikeThis(item));
  if (isUser) watch(element, place, selection);
  return element;
}

/** A card outside the live set, so it has to notice by itself that its item has gone. */
export function resultCard(place, item, selection) {
  const element = card(place, item, selection);
  return withDetails(element, place.catalog, item.id, (details) => details ?? element.remove());
}

let shown = new Map();

/** Shows a set. Cards that stay are kept, so that they slide to their new places and keep the focus. */
export function showCards(place, set, came) {
  const list = $('cards');
  const focused = list.contains(document.activeElement) ? document.activeElement : null;
  const focusedRank = [...list.children].indexOf(focused?.closest('.card'));
  const before = new Map([...list.children].map((each) => [each, each.getBoundingClientRect()]));
  const old = shown;
  shown = new Map(set.items.slice(0, MOST_SHOWN).map((item, index) => {
    const key = JSON.stringify([set.catalog, place.user, place.mayWrite, item.id, item.title, item.labels, item.because?.source, item.because?.items[0]]);
    const element = old.get(key) ?? card(place, item, set.id);
    element.querySelector('.rank').textContent = index + 1;
    element.classList.toggle('came', came.some((each) => each.id === item.id));
    return [key, element];
  }));
  $('published').style.setProperty('--columns', [5, 4, 6].find((n) => shown.size % n === 0) ?? 5);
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
