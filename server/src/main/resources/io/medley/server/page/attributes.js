// How an item's attributes and its availability are shown.
import { withDetails } from './details.js';
import { h } from './dom.js';

const MOST_ON_A_CARD = 4;

function shown(value) {
  if (Array.isArray(value)) return value.join(', ');
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return String(value);
}

/** Each attribute as its name and its value. */
export const attributeList = (attributes, most = Infinity) =>
  Object.entries(attributes).slice(0, most).map(([name, value]) =>
    h('li', { title: `${name}: ${shown(value)}` }, h('span', {}, name), ' ', h('bdi', {}, shown(value))));

/** An item's first attributes; the others show under the pointer. */
export function attributesOf(catalog, id) {
  const element = h('ul', { class: 'attributes' });
  return withDetails(element, catalog, id, (details) => {
    const all = details?.attributes ?? {};
    const others = attributeList(all).slice(MOST_ON_A_CARD).map((each) => each.title);
    const more = others.length > 0 && h('li', { title: others.join('\n') }, h('span', {}, `+${others.length} more`));
    element.replaceChildren(...[...attributeList(all, MOST_ON_A_CARD), more].filter(Boolean));
  });
}

/** A mark that shows only while the item is unavailable. */
export function availabilityOf(catalog, id) {
  const element = h('span', { class: 'unavailable' });
  return withDetails(element, catalog, id, (details) => { element.textContent = details?.available === false ? 'Unavailable' : ''; });
}
