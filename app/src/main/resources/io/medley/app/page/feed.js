import { call, get, orNull, path } from './api.js';
import { MOST_SHOWN, showCards } from './cards.js';
import { $, count, h, latest, say } from './dom.js';
import { edit, preview } from './editor.js';
import { showFigures, showLimits } from './figures.js';
import { cameAndWent, reason, showHistory } from './history.js';
import { showMap } from './map.js';
import { turnResultsTo } from './results.js';
import { showSettings } from './settings.js';

/** The feed on show: where it is, its definition, its set and its past. */
let view = null;

/** Turns to a feed; one without a name is a new one. A definition is given if it was just saved. */
export async function openFeed(place, about, saved) {
  const same = view?.catalog === place.catalog && view.feed === place.feed;
  const opened = { ...place, about, definition: saved ?? (same ? view.definition : null), set: null, versions: [] };
  view = opened;
  $('catalog').textContent = place.catalog;
  $('name').textContent = place.feed || 'A new feed';
  $('user').value = place.user;
  document.title = `${place.feed || place.catalog} · Medley`;
  showSet(null);
  turnResultsTo(place);
  showSettings(place.catalog, about.mayWrite).catch((error) => say('trouble', error.message));
  if (same || saved) return;
  if (place.feed) opened.definition = await definition(opened);
  if (view !== opened) return;
  edit(place.catalog, place.feed, opened.definition ?? about.defaults);
  showDefinition();
}

const definition = ({ catalog, feed }) => get(path`catalogs/${catalog}/feeds/${feed}`).catch(orNull);

function showDefinition() {
  $('viewer').hidden = !view.definition?.personal && !view.user;
  if (view.set) showLimits(view.set, view.definition);
}

export function showSet(set) {
  const last = view.set;
  if (set && last && set.version === last.version && set.user === last.user) return;
  view.set = set;
  for (const part of document.querySelectorAll('#published, #limits-panel, .past')) part.hidden = !set;
  refresh();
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
    ...[set.shortfall, ...set.warnings, hidden].filter(Boolean).map((text) => h('p', { class: 'notice' }, text)));
  const change = { came: last ? missing(set, last) : [], went: last ? missing(last, set) : [] };
  $('change').replaceChildren(...cameAndWent(change));
  showFigures(set);
  showCards(set, change.came, view.user && view.about.mayWrite ? react : null);
  showDefinition();
}

function missing(set, from) {
  const present = new Set(from.items.map((item) => item.id));
  return set.items.filter((item) => !present.has(item.id));
}

async function react(item, kind) {
  try {
    await call('POST', path`catalogs/${view.catalog}/feedback`, { user: view.user, item: item.id, kind });
  } catch (error) {
    say('trouble', error.message);
  }
}

/** Fetches all that follows from a new set. A busy feed does not make this any more frequent. */
const refresh = latest(async () => {
  const asked = view;
  const { catalog, feed, set } = asked;
  const members = set?.items.slice(0, MOST_SHOWN) ?? [];
  const base = path`selections/${catalog}/${feed}`;
  const [drawing, past, defined, users] = await Promise.all([
    call('POST', path`catalogs/${catalog}/map`, { ids: members.map((item) => item.id) }).catch(orNull),
    set && get(`${base}/history`).catch(orNull),
    set && definition(asked),
    set && get(`${base}/users?limit=50`).catch(orNull),
  ]);
  if (view !== asked) return;
  say('trouble', null);
  view.definition = defined ?? view.definition;
  view.versions = past?.versions ?? [];
  showMap(catalog, drawing ?? { items: 0, dimension: 0, points: [] }, members);
  showHistory(view.versions);
  showDefinition();
  const known = users?.users.map((each) => each.user) ?? [];
  if (String(known) !== String([...$('users').options].map((option) => option.value))) {
    $('users').replaceChildren(...known.map((value) => h('option', { value })));
  }
  refreshPreview();
}, 700);

const refreshPreview = latest(async () => { preview(); }, 5000);

addEventListener('resize', () => view && showHistory(view.versions));
