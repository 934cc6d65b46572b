import { all, follow, get, path, setToken } from './api.js';
import { refreshDetails } from './details.js';
import { $, count, h } from './dom.js';
import { setUpEditor } from './editor.js';
import { closeFeed, lookForChanges, openFeed, showSet } from './feed.js';
import { showEmbedding } from './figures.js';
import { showModel } from './model.js';
import { showLetters } from './history.js';
import { address, go, placeIn, withoutResults } from './place.js';
import { showResults } from './results.js';
import { latest, pause, report, RETRY_MILLIS } from './tasks.js';
import { leaveWholePage, refreshWholePage, showWholePage } from './whole.js';

const LOOK_MILLIS = 3000;
const keyOf = (set) => `${set.catalog}/${set.feed}`;
const shared = new Map();
const personal = new Map();
let catalogs = null;
let about = null;
let place = null;
let progressTimer = null;
let stream = new AbortController();

/** The place in the address, or else the one on show, or else the first there is. */
function wantedPlace() {
  const named = placeIn(location.hash);
  if (named.catalog) return named;
  const [first] = shared.values();
  const catalog = first?.catalog ?? catalogs?.[0]?.name;
  if (!catalog) return null;
  const start = { ...named, catalog, feed: first?.feed ?? '' };
  if (first) history.replaceState(null, '', address(start));
  return start;
}

function render() {
  if (!about) return;
  const wanted = wantedPlace();
  const whole = wanted?.view === 'page';
  $('feed').hidden = !wanted || whole;
  $('whole').hidden = !whole;
  $('empty').hidden = Boolean(wanted) || !catalogs;
  if (wanted) {
    const moved = !place || address(withoutResults(wanted)) !== address(withoutResults(place));
    if (wanted.user !== (place?.user ?? '')) {
      personal.clear();
      stream.abort();
    }
    place = { ...wanted, mayWrite: about.mayWrite };
    if (whole) {
      closeFeed();
      showWholePage(place);
    } else {
      leaveWholePage();
      if (moved) openFeed(place);
      showResults(place);
    }
  }
  const set = place && (personal.get(keyOf(place)) ?? shared.get(keyOf(place)) ?? null);
  if (place && !whole && (set || !$('published').hidden)) showSet(set);
  const catalog = catalogs?.find((each) => each.name === place?.catalog);
  showEmbedding(catalog);
  showModel(catalog);
  showFeeds();
}

let listed = '';

function showFeeds() {
  const feeds = Map.groupBy(shared.values(), (set) => set.catalog);
  const names = [...new Set([...(catalogs ?? []).map((each) => each.name), ...feeds.keys()])].sort();
  const link = (to, attributes, ...text) => h('a', {
    ...attributes,
    href: address(to),
    'aria-current': place?.catalog === to.catalog && place.feed === to.feed && place.view === (to.view ?? '') ? 'page' : null,
  }, ...text);
  const entries = names.flatMap((catalog) => [
    h('h2', {}, catalog),
    ...(feeds.get(catalog) ?? []).sort((a, b) => a.feed.localeCompare(b.feed)).map((set) =>
      link({ catalog, feed: set.feed }, {}, set.feed, h('small', {}, count(set.items.length, 'item')))),
    link({ catalog, feed: '', view: 'page' }, { class: 'new' }, 'Whole page'),
    link({ catalog, feed: '' }, { class: 'new' }, '+ New feed'),
  ]);
  // Replacing a link under the pointer would swallow a click.
  const listing = entries.map((entry) => entry.outerHTML).join('');
  if (listing === listed) return;
  listed = listing;
  const focused = $('feeds').contains(document.activeElement) && document.activeElement.href;
  $('feeds').replaceChildren(...entries);
  entries.find((entry) => entry.href === focused)?.focus();
}

const renderSoon = latest(async () => render(), 50);

const loadLetters = latest(async () => {
  showLetters((await get('dead-letters?limit=50')).deadLetters);
  $('letters-panel').hidden = false;
}, 1000);

const loadCatalogs = latest(async () => {
  catalogs = await all('catalogs');
  render();
  clearTimeout(progressTimer);
  if (!document.hidden && catalogs.some((each) => each.embedding?.waiting)) progressTimer = setTimeout(loadCatalogs, 1000);
}, 0);

/** Most changes send no event, such as those of a catalogue without a feed. */
function lookAround() {
  loadCatalogs();
  lookForChanges();
  if ($('whole').hidden) return;
  refreshWholePage();
  refreshDetails();
}

/** Follows events until the connection ends. Each connection starts with the current sets. */
async function listen() {
  const heard = new Set();
  stream = new AbortController();
  const opened = async () => {
    showLink('Live');
    report(run, null);
    loadLetters();
    lookAround();
    const sets = await all('selections').catch(() => null);
    if (!sets) return;
    for (const key of shared.keys()) if (!heard.has(key)) shared.delete(key);
    for (const set of sets) if (!heard.has(keyOf(set))) shared.set(keyOf(set), set);
    renderSoon();
  };
  const user = wantedPlace()?.user ?? '';
  await follow(path`events?user=${user}`, stream.signal, opened, (name, data) => {
    if (name === 'dead-letter') {
      loadLetters();
      return;
    }
    const sets = data.user === null ? shared : personal;
    if (data.user === null && !heard.has(keyOf(data))) personal.delete(keyOf(data));
    if (data.user === null) heard.add(keyOf(data));
    if (name === 'deleted') sets.delete(keyOf(data));
    else sets.set(keyOf(data), data);
    renderSoon();
  });
}

function showLink(text) {
  $('link').textContent = text;
  $('link').classList.toggle('live', text === 'Live');
}

const next = (target, type) => new Promise((done) => target.addEventListener(type, done, { once: true }));

async function logIn(again) {
  showLink('Locked');
  about = null;
  for (const id of ['feed', 'whole', 'empty', 'letters-panel']) $(id).hidden = true;
  $('login').hidden = false;
  $('refused').hidden = !again;
  $('token').focus();
  await next($('login'), 'submit');
  setToken($('token').value.trim());
  $('token').value = '';
}

async function run() {
  for (let refusals = 0; ;) {
    try {
      // A browser allows six connections to a server, and tabs in the background would use them up.
      while (document.hidden) await next(document, 'visibilitychange');
      if (!about) {
        about = await get('about');
        setUpEditor(about);
        $('login').hidden = true;
        place = null;
        render();
      }
      await listen();
    } catch (error) {
      if (error.status === 401) await logIn(refusals++ > 0);
      if (error.status === 401 || error.name === 'AbortError') continue;
      if (error.status) report(run, error);
    }
    showLink('Offline');
    await pause(RETRY_MILLIS);
  }
}

addEventListener('hashchange', render);
addEventListener('submit', (event) => event.preventDefault());
document.addEventListener('visibilitychange', () => document.hidden && stream.abort());
$('skip').addEventListener('click', () => $('main').focus());
$('viewer').addEventListener('submit', () => {
  $('user').value = $('user').value.trim();
  go({ ...withoutResults(place), user: $('user').value });
});
setInterval(() => about && !document.hidden && $('link').matches('.live') && lookAround(), LOOK_MILLIS);
run();
