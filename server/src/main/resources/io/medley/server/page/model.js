import { $, count, h } from './dom.js';
import { bar } from './figures.js';

const PURPOSES = { nextClick: 'The next click', nextVisit: 'The next visit' };
const KINDS = {
  trees: 'boosted trees',
  linear: 'a weighted sum',
  defaults: 'the default weights',
  popular: 'a popular list, as nothing beat it',
};

const when = (time) => new Date(time).toLocaleString('en-GB');
const line = (name, share, text) => h('li', {}, h('span', {}, name), bar(share), h('small', {}, text));

function trial({ cases, ndcg, latelyPopular, mostPopular, importance }) {
  const best = Math.max(ndcg, latelyPopular, mostPopular) || 1;
  const scores = { 'This ranker': ndcg, 'Lately popular': latelyPopular, 'Most popular': mostPopular };
  const top = Math.max(...Object.values(importance));
  return [
    h('p', { class: 'quiet' }, `nDCG@10 on ${count(cases, 'held-out case')}`),
    h('ol', {}, Object.entries(scores).map(([name, score]) => line(name, score / best, score.toFixed(3)))),
    h('p', { class: 'quiet' }, 'What moves the scores most'),
    h('ol', {}, Object.entries(importance).map(([name, share]) => line(name, share / top, `${Math.round(100 * share)}%`))),
  ];
}

/** Says what the catalogue's model was learned from, and how each of its rankers did. */
export function showModel(catalog) {
  const model = catalog?.model;
  $('model-panel').hidden = !model;
  if (!model) return;
  const learned = model.learnedAt ? `learned ${when(model.learnedAt)} ` : '';
  $('model-of').textContent = `${learned}from ${count(model.events, 'event')} of ${count(model.users, 'user')}`;
  $('rankers').replaceChildren(...Object.entries(model.rankers).map(([purpose, { kind, heldOut }]) => h('section', {},
    h('h3', {}, `${PURPOSES[purpose]}: ${KINDS[kind]}`),
    heldOut ? trial(heldOut) : h('p', { class: 'quiet' }, 'There is too little feedback to learn a ranker from yet.'))));
}
