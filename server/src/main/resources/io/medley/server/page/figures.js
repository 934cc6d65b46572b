import { $, count, figure, h, hue, notice } from './dom.js';

export const bar = (share) => h('span', { class: 'bar', '--share': Math.max(0, Math.min(1, share)) });
const tile = (name, value, note) => h('div', {}, h('dt', {}, name), h('dd', {}, value, h('small', {}, note)));
const big = (text) => h('b', {}, text);

/** The share of the optimum that the set is proven to reach, or null. */
function nearness({ value, upperBound }) {
  if (upperBound === null) return null;
  if (upperBound - value <= 1e-9 * Math.abs(upperBound)) return 1;
  return value >= 0 ? value / upperBound : null;
}

export function showFigures(set) {
  const share = nearness(set);
  // Rounded down, because it is a promise.
  const proven = share === 1 ? '100%' : `≥ ${Math.floor(share * 1000) / 10}%`;
  const bound = set.upperBound === null ? 'no bound is known' : `no set exceeds ${figure(set.upperBound, 4)}`;
  const random = set.baseline == null ? '' : `, a random set ${figure(set.baseline, 4)}`;
  const closest = set.maxSimilarity == null ? '' : `; closest pair ${set.maxSimilarity.toFixed(2)}`;
  $('figures').replaceChildren(
    tile('Of the best possible value',
      share === null ? big('–') : h('div', { class: 'gauge' }, big(proven), bar(share)),
      `worth ${figure(set.value, 4)}${random}; ${bound}${set.exact ? '' : ', on a sample'}`),
    tile('Similarity', big(set.meanSimilarity?.toFixed(2) ?? '–'), `mean of members${closest}`),
    tile('Coverage', big(set.coverage.toFixed(2)), `of ${count(set.catalogSize, 'item')}`),
    tile('Solved in', big(`${figure(set.solveMillis, 2)} ms`), set.algorithm));
}

/** Says how far the catalogue's vectors are, or why they are not those asked for. */
export function showEmbedding(catalog) {
  const { model, waiting, problem } = catalog?.embedding ?? {};
  const done = catalog?.items - waiting;
  $('embedding').replaceChildren(...[
    problem && notice(`Embedding: ${problem}.`, 'bad'),
    waiting > 0 && h('p', { class: 'notice progress' },
      `Embedding with ${model}: ${done.toLocaleString('en')} of ${count(catalog.items, 'item')}`,
      bar(done / catalog.items)),
  ].filter(Boolean));
}

function limit(label, used, most, fewest) {
  const range = [most !== null && `of ${figure(most, 6)}`, fewest !== null && `(≥ ${fewest})`];
  const target = most ?? fewest;
  return h('li', {},
    h('span', {}, label),
    bar(target ? used / target : 0),
    h('span', { class: used >= target ? 'count reached' : 'count' },
      [figure(used, 6), ...range].filter(Boolean).join(' ')));
}

export function showLimits(set, feed) {
  const labels = set.limitUse.toSorted((a, b) => b.used - a.used).map((use) => {
    const row = limit(use.label, use.used, use.limit, use.atLeast);
    row.classList.add('tinted');
    row.style.setProperty('--hue', hue(use.label));
    return row;
  });
  const totals = [
    feed && limit('All items', set.items.length, feed.size, null),
    feed?.budget != null && limit('Budget', set.cost, feed.budget, null),
  ];
  $('limits').replaceChildren(...totals.filter(Boolean), ...labels);
}
