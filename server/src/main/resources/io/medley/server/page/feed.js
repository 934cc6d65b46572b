import { call, get, orNull, path, write } from './api.js';
import { MOST_SHOWN, showCards } from './cards.js';
import { refreshDetails } from './details.js';
import { $, count, h, notice, sayOutcome } from './dom.js';
import { loadFeed, preview, turnEditorTo } from './editor.js';
import { showFigures, showLimits } from './figures.js';
import { cameAndWent, reason, showHistory } from './history.js';
import { refreshItems, turnItemsTo } from './items.js';
import { showMap } from './map.js';
import { showOutcomes } from './outcomes.js';
import { idsIn, Pages } from './pages.js';
import { go } from './place.js';
import { loadSettings, turnSettingsTo } from './settings.js';
import { latest } from './tasks.js';
import { refreshUser, turnUserTo } from './user.js';

const more = new Pages('more-cards', 'more-notices', 'feed-more', () => idsIn('cards'));

/** The feed on show: its place, its definition, its set, its past, and its catalogue's revision. */
let view = null;

/** Turns to a feed; one without a name is a new one. */
export function openFeed(place) {
  const same = view?.catalog === place.catalog && view.feed === place.feed;
  view = { ...place, definition: same ? view.definition : null, set: null, versions: [], revision: null };
  $('catalog').textContent = place.catalog;
  $('name').textContent = place.feed || 'A new feed';
  $('user').value = place.user;
  document.title = `${place.feed || place.catalog} · Medley`;
  turnEditorTo(place.catalog, place.feed);
  turnSettingsTo(place.catalog, place.mayWrite);
  turnItemsTo(place.catalog, place.mayWrite);
  turnUserTo(place);
  showOutcomes(null);
  more.turnTo(view);
  showSet(null);
}

/** Stops following the feed, while something else is on show. */
export function closeFeed() {
  view = null;
}

/** Looks for the changes that come with no event: to the feed, the settings and the items. */
export const lookForChanges = latest(async () => {
  const asked = view;
  if (!asked) return;
  refreshUser();
  const [definition, { revision }, outcomes] = await Promise.all([
    loadFeed(),
    get(path`catalogs/${asked.catalog}/progress`),
    asked.set && get(path`catalogs/${asked.catalog}/feeds/${asked.feed}/outcomes`).catch(orNull),
    loadSettings(),
  ]);
  if (view !== asked) return;
  showOutcomes(outcomes);
  if (view.definition && JSON.stringify(definition) !== JSON.stringify(view.definition)) more.turnTo(view);
  view.definition = definition;
  showDefinition();
  if (revision !== view.revision) {
    view.revision = revision;
    refresh();
    refreshDetails();
    refreshItems();
  }
}, 700);

function showDefinition() {
  $('viewer').hidden = !view.definition?.personal && !view.user;
  $('delete-feed').hidden = !view.definition || !view.mayWrite;
  if (view.set) showLimits(view.set, view.definition);
}

export function showSet(set) {
  const last = view.set;
  if (set && last && set.timestamp === last.timestamp && set.version === last.version && set.user === last.user) return;
  view.set = set;
  for (const part of document.querySelectorAll('#published, #limits-panel, .past')) part.hidden = !set;
  refresh();
  lookForChanges();
  if (!set) {
    $('about').textContent = view.feed ? 'This feed has no set yet.' : 'Choose its settings below, and save it.';
    showDefinition();
    return;
  }
  const whose = set.user !== null ? `${set.user}’s own set`
    : view.user && `The shared set, as ${view.user} has none of their own`;
  $('about').textContent = [whose, count(set.items.length, 'item'), `version ${set.version}, after ${reason(set.trigger)}`]
    .filter(Boolean).join(' · ');
  const hidden = set.items.length > MOST_SHOWN && `Only the first ${MOST_SHOWN} items are shown.`;
  $('notices').replaceChildren(
    ...[set.shortfall, ...set.warnings, hidden].filter(Boolean).map((text) => notice(text)));
  const change = { came: last ? missing(set, last) : [], went: last ? missing(last, set) : [] };
  $('change').replaceChildren(...cameAndWent(change));
  showFigures(set);
  showCards(view, set, change.came);
  more.dropRepeats();
  showDefinition();
}

function missing(set, from) {
  const present = new Set(from.items.map((item) => item.id));
  return set.items.filter((item) => !present.has(item.id));
}

/** Fetches all that follows from a new set or a changed catalogue. A busy feed does not make this any more frequent. */
const refresh = latest(async () => {
  const asked = view;
  if (!asked) return;
  const { catalog, feed, set } = asked;
  const members = set?.items.slice(0, MOST_SHOWN) ?? [];
  const base = path`selections/${catalog}/${feed}`;
  const [drawing, past, users] = await Promise.all([
    call('POST', path`catalogs/${catalog}/map`, { ids: members.map((item) => item.id) }).catch(orNull),
    set && get(`${base}/history`).catch(orNull),
    set && get(`${base}/users?limit=50`).catch(orNull),
  ]);
  if (view !== asked) return;
  view.versions = past?.versions ?? [];
  showMap(catalog, drawing ?? { items: 0, dimension: 0, points: [] }, members);
  showHistory(view.versions);
  const known = users?.users.map((each) => each.user) ?? [];
  if (String(known) !== String([...$('users').options].map((option) => option.value))) {
    $('users').replaceChildren(...known.map((value) => h('option', { value })));
  }
  refreshPreview();
}, 700);

const refreshPreview = latest(async () => { preview(); }, 5000);

$('delete-feed').addEventListener('click', async () => {
  const asked = view;
  if (!confirm(`Delete the feed ${asked.catalog}/${asked.feed}, with all of its sets?`)) return;
  try {
    await write('DELETE', path`catalogs/${asked.catalog}/feeds/${asked.feed}`);
    if (view === asked) go({ catalog: asked.catalog });
  } catch (error) {
    sayOutcome($('saved'), `Not deleted: ${error.message}`, true);
  }
});

addEventListener('resize', () => view && showHistory(view.versions));
