import { call, path } from './api.js';
import { plainCard } from './cards.js';
import { $, h, nameOf } from './dom.js';

/** What every request starts from: the catalogue, and the feed and the user on show. */
let place = null;

/** The request whose pages are on show, and where the last one ended. */
let asked = null;

export function turnResultsTo(newPlace) {
  place = newPlace;
  close();
}

function close() {
  asked = null;
  $('results').hidden = true;
}

function ask(title, fields) {
  asked = { body: { feed: place.feed || undefined, user: place.user || undefined, ...fields }, next: null };
  $('results-title').textContent = title;
  $('result-cards').replaceChildren();
  $('results').hidden = false;
  $('results-title').focus();
  loadPage();
}

async function loadPage() {
  const request = asked;
  $('results-more').disabled = true;
  const page = await call('POST', path`catalogs/${place.catalog}/recommend`, { ...request.body, after: request.next })
    .catch((error) => ({ items: [], warnings: [error.message], next: request.next }));
  if (asked !== request) return;
  request.next = page.next;
  $('result-cards').append(...page.items.map((item) => plainCard(place.catalog, item)));
  $('results-notices').replaceChildren(
    ...[page.shortfall, ...page.warnings].filter(Boolean).map((text) => h('p', { class: 'notice' }, text)));
  $('results-more').disabled = false;
  $('results-more').hidden = !page.next;
}

$('search').addEventListener('submit', () => {
  const query = $('query').value.trim();
  // A feed's pins belong on its own page, not among the answers to a question.
  if (query) ask(`Results for “${query}”`, { query, pin: [] });
});
$('feed').addEventListener('more-like-this', ({ detail: item }) =>
  ask(`More like ${nameOf(item)}`, { like: [item.id], pin: [] }));
$('feed-more').addEventListener('click', () =>
  ask('More from this feed', { exclude: [...$('cards').children].map((card) => card.dataset.id) }));
$('results-more').addEventListener('click', loadPage);
$('results-close').addEventListener('click', () => {
  close();
  $('query').focus();
});
