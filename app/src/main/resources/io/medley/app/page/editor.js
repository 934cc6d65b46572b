import { call, path } from './api.js';
import { showRows } from './cards.js';
import { $, count, h, latest, say } from './dom.js';

let editing = null;
let onSaved = null;

export function setUpEditor(about, whenSaved) {
  onSaved = whenSaved;
  const options = (names) => names.map((name) => h('option', {}, name));
  $('algorithm').replaceChildren(...options(about.algorithms));
  $('objective').replaceChildren(...options(about.objectives));
  $('save').disabled = !about.mayWrite;
  $('save').title = about.mayWrite ? '' : 'This token only reads';
}

/** Fills the form from a feed. The fields that it has no control for are saved as they are. */
export function edit(catalog, name, feed) {
  editing = { catalog, name, feed };
  for (const id of ['diversity', 'size', 'objective', 'algorithm']) $(id).value = feed[id];
  $('personal').checked = feed.personal;
  $('save-as').value = name;
  $('limit-rows').replaceChildren(...Object.entries(feed.limits).map(limitRow));
  changed();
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

function draft() {
  const limits = [...$('limit-rows').children]
    .map((row) => [row.children[0].value, Number(row.children[1].value)])
    .filter(([label]) => label !== '');
  return {
    ...editing.feed,
    name: undefined,
    size: Number($('size').value),
    diversity: Number($('diversity').value),
    objective: $('objective').value,
    algorithm: $('algorithm').value,
    personal: $('personal').checked,
    limits: Object.fromEntries(limits),
  };
}

function summary(set) {
  const labels = new Set(set.items.flatMap((item) => item.labels));
  const similarity = set.meanSimilarity === null ? null : `similarity ${set.meanSimilarity.toFixed(2)}`;
  const closest = set.maxSimilarity == null ? null : `closest pair ${set.maxSimilarity.toFixed(2)}`;
  return [count(labels.size, 'label'), similarity, closest, `coverage ${set.coverage.toFixed(2)}`, set.shortfall, ...set.warnings]
    .filter(Boolean).join(' · ');
}

export const preview = latest(async () => {
  const asked = editing;
  if (!asked) return;
  $('compare').ariaBusy = true;
  try {
    const { selection, topN } = await call('POST', path`catalogs/${asked.catalog}/preview`, draft());
    if (asked !== editing) return;
    say('preview-error', null);
    showRows('preview', selection, topN);
    showRows('top', topN, selection);
    $('preview-note').textContent = `${$('personal').checked ? 'The shared set: ' : ''}${summary(selection)}`;
    $('top-note').textContent = summary(topN);
  } catch (error) {
    say('preview-error', error.message);
  } finally {
    $('compare').ariaBusy = false;
  }
}, 80);

function changed() {
  const weighs = ['balanced', 'log-det', 'label-coverage'].includes($('objective').value);
  $('diversity').disabled = !weighs;
  $('diversity-value').value = weighs ? Number($('diversity').value).toFixed(2) : 'not in this objective';
  $('saved').textContent = '';
  preview();
}

$('editor').addEventListener('input', (event) => event.target.id !== 'save-as' && changed());
$('reset').addEventListener('click', () => edit(editing.catalog, editing.name, editing.feed));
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
$('editor').addEventListener('submit', async (event) => {
  event.preventDefault();
  const saving = { catalog: editing.catalog, name: $('save-as').value, feed: draft() };
  const url = path`catalogs/${saving.catalog}/feeds/${saving.name}`;
  try {
    const taken = saving.name !== editing.name && await call('GET', url).catch(() => null);
    if (taken && !confirm(`Replace the feed ${saving.name}?`)) return;
    await call('PUT', url, saving.feed);
    editing = saving;
    $('saved').textContent = `Saved as ${saving.catalog}/${saving.name}.`;
    onSaved(saving);
  } catch (error) {
    $('saved').textContent = `Not saved: ${error.message}`;
  }
});
