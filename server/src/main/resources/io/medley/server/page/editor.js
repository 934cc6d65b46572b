import { call, path, write } from './api.js';
import { showRows } from './cards.js';
import { withDetails } from './details.js';
import { $, count, h, jsonIn, say, sayOutcome } from './dom.js';
import { Draft } from './draft.js';
import { go } from './place.js';
import { latest } from './tasks.js';

const FORM = { read, fill, recordIn: ({ name, ...feed }) => feed };
const RULES = ['where', 'boost'];
let about = null;

/** What the field of the context last held that was JSON. */
let context = {};

/** The feed that the form is for: its catalogue, its name, and the draft of it. */
let editing = null;

export function setUpEditor(described) {
  about = described;
  const options = (names) => names.map((name) => h('option', {}, name));
  $('algorithm').replaceChildren(...options(about.algorithms));
  $('objective').replaceChildren(...options(about.objectives));
  $('save').title = about.mayWrite ? '' : 'This token only reads';
  editing?.draft.close();
  editing = null;
}

/** Turns the form to a feed; one without a name is a new one. It is locked until that is loaded. */
export function turnEditorTo(catalog, name) {
  if (editing?.catalog === catalog && editing.name === name) return;
  editing?.draft.close();
  editing = { catalog, name, draft: new Draft(FORM, name && urlOf(catalog, name), about.defaults) };
  $('editor').inert = $('save').disabled = $('compare').hidden = true;
  $('save-as').value = name;
  sayOutcome($('saved'), '');
}

/** Reads the feed again, and gives its definition, or null. */
export async function loadFeed() {
  const draft = editing?.draft;
  await draft?.load();
  return draft?.stored;
}

const urlOf = (catalog, name) => path`catalogs/${catalog}/feeds/${name}`;

function fill(feed) {
  for (const id of ['diversity', 'size', 'objective', 'algorithm']) $(id).value = feed[id];
  for (const id of RULES) $(id).value = feed[id] ?? '';
  $('context').value = Object.keys(feed.context).length ? JSON.stringify(feed.context) : '';
  $('personal').checked = feed.personal;
  $('limit-rows').replaceChildren(...Object.entries(feed.limits).map(limitRow));
  $('editor').inert = false;
  $('save').disabled = !about.mayWrite;
  showDraft();
}

function limitRow([label, most]) {
  const remove = () => {
    row.remove();
    $('add-limit').focus();
    changed();
  };
  const row = h('div', { class: 'row' },
    h('input', { value: label, list: 'labels', 'aria-label': 'Label', placeholder: 'Label' }),
    h('input', { value: most, type: 'number', min: 0, required: '', 'aria-label': 'Most items' }),
    h('button', { type: 'button', 'aria-label': 'Remove this limit', onclick: remove }, '×'));
  return row;
}

function read() {
  const limits = [...$('limit-rows').children]
    .map((row) => [row.children[0].value, Number(row.children[1].value)])
    .filter(([label]) => label !== '');
  context = jsonIn('context', {}) ?? context;
  return {
    size: Number($('size').value),
    diversity: Number($('diversity').value),
    objective: $('objective').value,
    algorithm: $('algorithm').value,
    personal: $('personal').checked,
    limits: Object.fromEntries(limits),
    ...Object.fromEntries(RULES.map((id) => [id, $(id).value.trim() || null])),
    context,
  };
}

function summary(set) {
  const labels = new Set(set.items.flatMap((item) => item.labels));
  const similarity = set.meanSimilarity === null ? null : `similarity ${set.meanSimilarity.toFixed(2)}`;
  const closest = set.maxSimilarity == null ? null : `closest pair ${set.maxSimilarity.toFixed(2)}`;
  return [count(labels.size, 'label'), similarity, closest, `coverage ${set.coverage.toFixed(2)}`, set.shortfall, ...set.warnings]
    .filter(Boolean).join(' · ');
}

/** A mistake in a rule shows under its field, and any other above the preview. */
function showMistake(error) {
  for (const id of RULES) {
    say(`${id}-error`, error?.field === id ? error.message : null);
    $(id).ariaInvalid = error?.field === id;
  }
  const elsewhere = RULES.includes(error?.field) ? 'This is the last preview before the mistake in the rule.' : error?.message;
  say('preview-error', elsewhere);
}

/** Names what a rule can use, going by one of the catalogue's items. */
function showAttributeNames(catalog, item) {
  if (!item) return;
  withDetails($('rule-names'), catalog, item.id, (details) => {
    const names = [...Object.keys(details?.attributes ?? {}), 'title', 'labels', 'score', 'cost'];
    $('rule-names').textContent = `An item has ${names.join(', ')}.`;
  });
}

export const preview = latest(async () => {
  const asked = editing;
  if (!asked?.draft.isLoaded) return;
  $('compare').ariaBusy = true;
  try {
    const { selection, topN } = await call('POST', path`catalogs/${asked.catalog}/preview`, asked.draft.edited);
    if (asked !== editing) return;
    showMistake(null);
    showAttributeNames(asked.catalog, selection.items[0]);
    showRows('preview', selection, topN);
    showRows('top', topN, selection);
    $('preview-note').textContent = `${$('personal').checked ? 'The shared set: ' : ''}${summary(selection)}`;
    $('top-note').textContent = summary(topN);
  } catch (error) {
    if (asked !== editing) return;
    if (error.mayPass) throw error;
    showMistake(error);
  } finally {
    $('compare').ariaBusy = false;
  }
  $('compare').hidden = false;
}, 80);

function showDraft() {
  const weighs = ['balanced', 'log-det', 'label-coverage'].includes($('objective').value);
  $('diversity').disabled = !weighs;
  $('diversity-value').value = weighs ? Number($('diversity').value).toFixed(2) : 'not in this objective';
  preview();
}

function changed() {
  sayOutcome($('saved'), '');
  showDraft();
}

/** Saves the form as a feed of another name, or a new one. */
async function create({ catalog, draft }, name) {
  const url = `${urlOf(catalog, name)}?wait=true`;
  const feed = draft.edited;
  try {
    await write('PUT', url, feed, { 'If-None-Match': '*' }).catch((error) => {
      if (error.status !== 412) throw error;
      if (!confirm(`Replace the feed ${name}?`)) throw new Error('a feed of that name exists.');
      return write('PUT', url, feed);
    });
  } catch (error) {
    // Kafka has the feed, and only its first set is slow.
    if (error.field !== 'wait') throw error;
  }
}

$('editor').addEventListener('input', (event) => event.target.id !== 'save-as' && changed());
$('reset').addEventListener('click', () => {
  editing.draft.reset();
  $('save-as').value = editing.name;
  changed();
});
$('add-limit').addEventListener('click', () => {
  const row = limitRow([$('limit-rows').children.length ? '' : '*', 2]);
  $('limit-rows').append(row);
  row.firstChild.focus();
  changed();
});

// Enter in a field would otherwise change a live feed.
$('editor').addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && event.target.matches('input:not(#save-as)')) event.preventDefault();
});
$('editor').addEventListener('submit', async () => {
  const saving = editing;
  const { catalog, draft } = saving;
  // Spaces around a typed name are a slip, but a feed that has them keeps them.
  const name = $('save-as').value === saving.name ? saving.name : $('save-as').value.trim();
  const isEdit = name === saving.name && draft.exists;
  sayOutcome($('saved'), 'Saving…');
  try {
    await (isEdit ? draft.save() : create(saving, name));
    if (saving !== editing) return;
    if (!isEdit) {
      editing = null;
      draft.close();
      turnEditorTo(catalog, name);
      if (name !== saving.name) go({ catalog, feed: name });
    }
    sayOutcome($('saved'), `Saved as ${catalog}/${name}.`);
  } catch (error) {
    const which = saving === editing ? '' : ` (${catalog}/${name})`;
    sayOutcome($('saved'), `Not saved${which}: ${error.message}`, true);
  }
});
