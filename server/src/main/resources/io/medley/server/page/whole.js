// A whole page as one user would get it: several rows from one request, with no item twice.
import { call, get, orNull, path } from './api.js';
import { resultCard, titleOf } from './cards.js';
import { $, h, jsonIn, notice, say } from './dom.js';
import { go } from './place.js';
import { latest } from './tasks.js';

const MOST_FEEDS = 6;
const ROW_SIZE = 5;
const RANKINGS = new Map(Object.entries({ trending: 'Trending', newest: 'New', history: 'Met before', together: 'Goes with ' }));

let place = null;
let drawn = '';

/** Whether the field holds the user's own rows. Until then they follow the catalogue's feeds. */
let edited = false;
let followed = '';

export function showWholePage(next) {
  if (next.catalog === place?.catalog && next.user === place.user) return;
  edited &&= next.catalog === place?.catalog;
  place = next;
  drawn = followed = '';
  $('whole-catalog').textContent = place.catalog;
  $('whole-about').textContent = place.user ? `As ${place.user} gets it` : 'As a visitor without a history gets it';
  $('whole-user').value = place.user;
  $('whole-rows').replaceChildren();
  document.title = `A page of ${place.catalog} · Medley`;
  refreshWholePage();
}

export function leaveWholePage() {
  place = null;
}

const showRequests = (rows) => { $('whole-request').value = `[\n${rows.map((row) => `  ${JSON.stringify(row)}`).join(',\n')}\n]`; };

/** A row for each feed, personal ones first, and then some that need no feed. */
async function followFeeds(asked) {
  const { feeds } = await get(path`catalogs/${asked.catalog}/feeds?limit=${MOST_FEEDS}`).catch(orNull) ?? { feeds: [] };
  feeds.sort((a, b) => b.personal - a.personal);
  const known = feeds[0]?.personal && await get(path`selections/${asked.catalog}/${feeds[0].name}/users?limit=50`).catch(orNull);
  if (asked !== place || edited) return;
  const users = known?.users?.map((each) => each.user) ?? [];
  if (String(users) !== String([...$('whole-users').options].map((option) => option.value))) {
    $('whole-users').replaceChildren(...users.map((value) => h('option', { value })));
  }
  const rankings = asked.user ? ['trending', 'history'] : ['trending'];
  const rows = [...feeds.map(({ name }) => ({ feed: name })), ...rankings.map((rankBy) => ({ rankBy }))];
  if (followed === JSON.stringify(rows)) return;
  followed = JSON.stringify(rows);
  showRequests(rows.map((row) => ({ ...row, size: ROW_SIZE })));
}

export const refreshWholePage = latest(async () => {
  const asked = place;
  if (!asked) return;
  if (!edited) await followFeeds(asked);
  const [rows, context] = [jsonIn('whole-request', []), jsonIn('whole-context', {})];
  if (asked !== place || rows === undefined || context === undefined) return;
  try {
    const page = await call('POST', path`catalogs/${asked.catalog}/page`, { user: asked.user || undefined, context, rows });
    if (asked !== place) return;
    say('whole-error', null);
    draw(rows, page.rows);
  } catch (error) {
    if (error.mayPass) throw error;
    if (asked === place) say('whole-error', error.message);
  }
}, 300);

function heading(request) {
  const ranking = RANKINGS.get(request?.rankBy);
  if (request?.like?.length) return [request.rankBy === 'together' ? ranking : 'More like ', titleOf(place.catalog, request.like[0])];
  return request?.query ? `Results for “${request.query}”` : String(request?.feed ?? ranking ?? 'Recommended');
}

/** Rows that have not changed stay as they are, and keep the focus. */
function draw(requests, sets) {
  const old = new Map([...$('whole-rows').children].map((row) => [row.dataset.key, row]));
  const keys = sets.map((set, index) => JSON.stringify([index, requests[index], set.error?.detail, set.shortfall, set.warnings, set.items?.map((item) => item.id)]));
  if (drawn === keys.join()) return;
  drawn = keys.join();
  const focused = document.activeElement;
  $('whole-rows').replaceChildren(...sets.map((set, index) => old.get(keys[index]) ?? h('section', { 'data-key': keys[index] },
    h('h2', {}, heading(requests[index]), requests[index]?.where && h('small', {}, String(requests[index].where))),
    set.error ? notice(set.error.detail, 'bad') : [set.shortfall, ...set.warnings].filter(Boolean).map((text) => notice(text)),
    h('ol', { class: 'cards' }, (set.items ?? []).map((item) => resultCard(place, item, set.id))))));
  if (focused.isConnected) focused.focus({ preventScroll: true });
}

$('whole-viewer').addEventListener('submit', () => go({ ...place, user: $('whole-user').value.trim() }));
$('whole-context').addEventListener('input', refreshWholePage);
$('whole-request').addEventListener('input', () => {
  edited = true;
  refreshWholePage();
});
$('whole').addEventListener('more-like-this', ({ detail: id }) => {
  edited = true;
  showRequests([{ like: [id], size: ROW_SIZE }, ...(jsonIn('whole-request', []) ?? []).filter((row) => !row?.like)]);
  $('main').focus();
  refreshWholePage();
});
