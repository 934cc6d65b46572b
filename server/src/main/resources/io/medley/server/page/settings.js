import { path } from './api.js';
import { $, h, sayOutcome } from './dom.js';
import { Draft } from './draft.js';

const TEXT_FIELDS = { repeatAfter: 'repeat-after', halfLife: 'half-life', ratingScale: 'rating-scale', embed: 'embed', forgetAfter: 'forget-after' };
const FORM = { read, fill, recordIn: (catalog) => catalog.settings };

/** The catalogue that the form is for, the draft of its settings, and whether the token may write. */
let editing = null;

/** Turns the form to a catalogue. It is locked until the settings are loaded. */
export function turnSettingsTo(catalog, mayWrite) {
  if (editing?.catalog === catalog && editing.mayWrite === mayWrite) return;
  editing?.draft.close();
  editing = { catalog, mayWrite, draft: new Draft(FORM, path`catalogs/${catalog}`, { events: {} }) };
  $('settings').inert = $('save-settings').disabled = true;
  $('settings-of').textContent = `for every feed of ${catalog}`;
  sayOutcome($('settings-saved'), '');
}

export const loadSettings = () => editing.draft.load();

function fill(settings) {
  for (const [field, id] of Object.entries(TEXT_FIELDS)) $(id).value = settings[field] ?? '';
  $('event-rows').replaceChildren(...Object.entries(settings.events).map(eventRow));
  $('settings').inert = false;
  $('save-settings').disabled = !editing.mayWrite;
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

function read() {
  const events = [...$('event-rows').children].map((row) => [row.children[0].value, Number(row.children[1].value)]);
  const texts = Object.entries(TEXT_FIELDS).map(([field, id]) => [field, $(id).value.trim() || null]);
  return { ...Object.fromEntries(texts), events: Object.fromEntries(events) };
}

$('add-event').addEventListener('click', () => {
  const row = eventRow(['', 1]);
  $('event-rows').append(row);
  row.firstChild.focus();
});

$('settings').addEventListener('input', () => sayOutcome($('settings-saved'), ''));
$('settings').addEventListener('submit', async () => {
  const saving = editing;
  sayOutcome($('settings-saved'), 'Saving…');
  try {
    await saving.draft.save();
    if (saving === editing) sayOutcome($('settings-saved'), 'Saved.');
  } catch (error) {
    const which = saving === editing ? '' : ` (${saving.catalog})`;
    sayOutcome($('settings-saved'), `Not saved${which}: ${error.message}`, true);
  }
});
