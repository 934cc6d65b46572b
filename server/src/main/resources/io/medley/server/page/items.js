// The catalogue's items as a table, with those that no set may show. It loads once it is opened.
import { get, orNull, path, write } from './api.js';
import { attributeList } from './attributes.js';
import { $, h, nameOf, sayOutcome } from './dom.js';
import { latest } from './tasks.js';

const PAGE = 10;

/** The catalogue on show, and where each page up to the present one starts. */
let listing = null;
let drawn = '';

export function turnItemsTo(catalog, mayWrite) {
  if (listing?.catalog === catalog) return;
  listing = { catalog, mayWrite, starts: [''], next: null };
  drawn = '';
  $('item-rows').replaceChildren();
  refreshItems();
}

export const refreshItems = latest(async () => {
  const asked = listing;
  if (!asked || !$('items').open) return;
  const page = await get(path`catalogs/${asked.catalog}/items?limit=${PAGE}&after=${asked.starts.at(-1)}`).catch(orNull);
  if (asked !== listing) return;
  asked.next = page?.next ?? null;
  $('items-back').disabled = asked.starts.length === 1;
  $('items-next').disabled = asked.next === null;
  const items = (page?.items ?? []).map(({ id, title, available, group, attributes }) => ({ id, title, available, group, attributes }));
  if (drawn === JSON.stringify(items)) return;
  drawn = JSON.stringify(items);
  const focused = document.activeElement.closest('#item-rows tr')?.dataset.id;
  $('item-rows').replaceChildren(...items.map((item) => row(asked, item)));
  [...$('item-rows').children].find((each) => each.dataset.id === focused)?.querySelector('input').focus();
}, 300);

function row({ catalog, mayWrite }, item) {
  const onchange = async ({ target }) => {
    sayOutcome($('items-saved'), '');
    try {
      await write('PATCH', path`catalogs/${catalog}/items/${item.id}?wait=true`, { available: target.checked });
    } catch (error) {
      // Kafka has the change, and only the sets are slow.
      if (error.field === 'wait') return;
      target.checked = !target.checked;
      sayOutcome($('items-saved'), `Not saved: ${error.message}`, true);
    }
  };
  return h('tr', { 'data-id': item.id },
    h('td', {}, h('input', {
      type: 'checkbox',
      'aria-label': `Available: ${nameOf(item)}`,
      checked: item.available ? '' : null,
      disabled: mayWrite ? null : '',
      onchange,
    })),
    h('td', { dir: 'auto' }, nameOf(item)),
    h('td', { dir: 'auto' }, item.group),
    h('td', {}, h('ul', { class: 'attributes' }, attributeList(item.attributes))));
}

function turnPage(starts) {
  listing = { ...listing, starts, next: null };
  $('items-next').disabled = true;
  refreshItems();
}

$('items').addEventListener('toggle', refreshItems);
$('items-next').addEventListener('click', () => turnPage([...listing.starts, listing.next]));
$('items-back').addEventListener('click', () => turnPage(listing.starts.slice(0, Math.max(1, listing.starts.length - 1))));
