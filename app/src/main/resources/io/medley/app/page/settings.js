import { call, get, orNull, path } from './api.js';
import { $, h } from './dom.js';

const TEXT_FIELDS = { repeatAfter: 'repeat-after', halfLife: 'half-life', ratingScale: 'rating-scale', embed: 'embed' };

/** The catalogue whose settings are in the form, and those settings. */
let shown = null;

export async function showSettings(catalog, mayWrite) {
  if (shown?.catalog === catalog) return;
  const opened = { catalog, settings: {} };
  shown = opened;
  $('save-settings').disabled = true;
  const found = await get(path`catalogs/${catalog}`).catch(orNull).catch((error) => {
    if (shown === opened) shown = null;
    throw error;
  });
  if (shown !== opened) return;
  opened.settings = found?.settings ?? {};
  $('settings-of').textContent = `for every feed of ${catalog}`;
  for (const [field, id] of Object.entries(TEXT_FIELDS)) $(id).value = opened.settings[field] ?? '';
  $('event-rows').replaceChildren(...Object.entries(opened.settings.events ?? {}).map(eventRow));
  $('settings-saved').textContent = '';
  $('save-settings').disabled = !mayWrite;
}

function eventRow([name, weight]) {
  const remove = () => {
    row.remove();
    $('add-event').focus();
  };
  const row = h('div', { class: 'row' },
    h('input', { value: name, required: '', 'aria-label': 'Event', placeholder: 'purchase' }),
    h('input', { value: weight, type: 'number', step: 'any', required: '', 'aria-label': 'Weight' }),
    h('button', { type: 'button', 'aria-label': 'Remove this weight', onclick: remove }, '×'));
  return row;
}

/** The form as settings. Those that it has no control for stay as they are. */
function draft() {
  const events = [...$('event-rows').children].map((row) => [row.children[0].value, Number(row.children[1].value)]);
  const texts = Object.entries(TEXT_FIELDS).map(([field, id]) => [field, $(id).value.trim() || null]);
  return { ...shown.settings, ...Object.fromEntries(texts), events: Object.fromEntries(events) };
}

$('add-event').addEventListener('click', () => {
  const row = eventRow(['', 1]);
  $('event-rows').append(row);
  row.firstChild.focus();
});

$('settings').addEventListener('input', () => { $('settings-saved').textContent = ''; });
$('settings').addEventListener('submit', async () => {
  try {
    await call('PUT', path`catalogs/${shown.catalog}`, draft());
    $('settings-saved').textContent = 'Saved.';
  } catch (error) {
    $('settings-saved').textContent = `Not saved: ${error.message}`;
  }
});
