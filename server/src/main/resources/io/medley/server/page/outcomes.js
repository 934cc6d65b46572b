// What a feed's sets have earned: each variant's click rate with its interval, on one scale.
import { $, count, figure, h, notice } from './dom.js';

function row(variant, top, winner) {
  const { name, users, impressions, clicks, rate, low, high, amounts } = variant;
  const sums = Object.entries(amounts).map(([event, amount]) => `${event} ${figure(amount, 6)}`);
  const range = `${figure(low)} to ${figure(high)}`;
  return h('li', { class: name === winner ? 'winner' : null },
    h('div', {}, h('b', { dir: 'auto' }, name),
      h('small', {}, [count(users, 'user'), count(impressions, 'impression'), count(clicks, 'click')].join(' · ')),
      sums.length > 0 && h('small', { dir: 'auto' }, `Sums: ${sums.join(' · ')}`)),
    h('span', { class: 'interval', role: 'img', 'aria-label': range, '--low': low / top, '--high': high / top, '--rate': rate / top }),
    h('div', {}, h('b', {}, figure(rate)), h('small', {}, range)));
}

/** Takes null for a feed that has none. */
export function showOutcomes(outcomes) {
  const { variants = [], winner, warnings } = outcomes ?? {};
  const isExperiment = variants.length > 1;
  $('outcomes-panel').hidden = !isExperiment && !variants[0]?.impressions;
  if ($('outcomes-panel').hidden) return;
  const top = Math.max(...variants.map((variant) => variant.high)) || 1;
  $('outcomes').replaceChildren(...variants.map((variant) => row(variant, top, winner)));
  const verdict = winner ? `The winner is ${winner}.` : 'No winner is known yet.';
  $('verdict').replaceChildren(...(isExperiment ? [h('p', { class: 'quiet' }, verdict)] : []), ...warnings.map((text) => notice(text)));
}
