// The history of the user whose set is on show, with the controls that take an event back or erase them.
import { get, orNull, path, write } from './api.js';
import { withDetails } from './details.js';
import { $, figure, h, sayOutcome } from './dom.js';
import { forgetImpressions } from './impressions.js';
import { latest } from './tasks.js';

const PAGE = 10;

/** The user on show, and where each page up to the present one starts; null if there is none. */
let shown = null;
let drawn = '';

/** Only the token that writes may see a history. */
export function turnUserTo({ catalog, user, mayWrite }) {
  shown = user && mayWrite ? { catalog, user, starts: [''], next: null } : null;
  drawn = '';
  $('user-panel').hidden = !shown;
  $('user-title').textContent = `What ${user} has done`;
  $('user-rows').replaceChildren();
  sayOutcome($('user-outcome'), '');
  refreshUser();
}

export const refreshUser = latest(async () => {
  const asked = shown;
  if (!asked) return;
  const page = await get(path`catalogs/${asked.catalog}/users/${asked.user}?limit=${PAGE}&after=${asked.starts.at(-1)}`).catch(orNull);
  if (asked !== shown) return;
  asked.next = page?.next ?? null;
  $('user-back').disabled = asked.starts.length === 1;
  $('user-next').disabled = asked.next === null;
  if (drawn === JSON.stringify(page)) return;
  drawn = JSON.stringify(page);
  const rows = (page?.feedback ?? []).map((event) => row(asked, event));
  const why = page?.mergedInto ? `Merged into ${page.mergedInto}.` : 'No events.';
  $('user-rows').replaceChildren(...(rows.length ? rows : [h('tr', {}, h('td', { colspan: 5, class: 'quiet' }, why))]));
}, 300);

function row({ catalog, user }, event) {
  const name = event.event ?? event.kind.toLowerCase();
  // Without an id, an event can only be named by its kind, which takes back its repeats too.
  const which = event.eventId ? { eventId: event.eventId, value: event.value } : {};
  const takeBack = () => change('POST', path`catalogs/${catalog}/feedback`, { user, item: event.item, event: name, retract: true, ...which });
  const item = h('td', { dir: 'auto' }, event.item);
  return h('tr', {},
    h('td', {}, figure(event.weight, 2)),
    withDetails(item, catalog, event.item, (details) => { item.textContent = details?.title || event.item; }),
    h('td', { dir: 'auto' }, event.value === null || (event.event && event.value === 1) ? name : `${name} ${figure(event.value)}`),
    h('td', {}, event.timestamp ? new Date(event.timestamp).toLocaleString('en-GB') : ''),
    h('td', {}, h('button', {
      type: 'button',
      title: event.eventId ? null : `Takes back every ${name} of this item`,
      onclick: takeBack,
    }, 'Take back')));
}

async function change(method, url, body) {
  sayOutcome($('user-outcome'), '');
  try {
    await write(method, `${url}?wait=true`, body);
  } catch (error) {
    // With `wait` at fault, Kafka has the change and only the reads are slow.
    if (error.field !== 'wait') sayOutcome($('user-outcome'), `Not done: ${error.message}`, true);
  }
  refreshUser();
}

function turnPage(starts) {
  shown = { ...shown, starts, next: null };
  $('user-next').disabled = true;
  refreshUser();
}

$('user-next').addEventListener('click', () => turnPage([...shown.starts, shown.next]));
$('user-back').addEventListener('click', () => turnPage(shown.starts.slice(0, Math.max(1, shown.starts.length - 1))));
$('erase-user').addEventListener('click', () => {
  const { catalog, user } = shown;
  if (!confirm(`Erase ${user} from ${catalog}? Their history cannot be brought back.`)) return;
  forgetImpressions();
  change('DELETE', path`catalogs/${catalog}/users/${user}`);
});
