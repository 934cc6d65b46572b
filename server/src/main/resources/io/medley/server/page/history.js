import { $, clock, count, figure, h, nameOf, svg } from './dom.js';

const HEIGHT = 170;
const MARGIN = { left: 48, right: 8, top: 8, bottom: 22 };
const TRIGGERS = {
  feed: 'the feed was defined',
  'item-deleted': 'a member was deleted',
  'item-expired': 'a member expired',
  'item-changed': 'a member changed',
  interval: 'the catalogue changed',
  restore: 'the service restarted',
  feedback: 'feedback came in',
};

export const reason = (trigger) => TRIGGERS[trigger] ?? trigger;

export const cameAndWent = ({ came, went }) => [
  ...came.slice(0, 5).map((item) => h('ins', {}, nameOf(item))),
  ...went.slice(0, 5).map((item) => h('del', {}, nameOf(item))),
  ...(Math.max(came.length, went.length) > 5 ? [h('small', {}, 'and more')] : []),
];

/** Round values that span the range. */
function ticks(low, high) {
  const span = high - low > 1e-6 * Math.abs(high) ? high - low : Math.abs(high) / 10 || 1;
  const unit = 10 ** Math.floor(Math.log10(span / 3));
  const step = unit * [1, 2, 5, 10].find((n) => n * unit >= span / 3.5);
  const first = Math.floor(low / step);
  const length = Math.max(2, Math.ceil(high / step) - first + 1);
  return Array.from({ length }, (_, i) => (first + i) * step);
}

function chart(id, name, versions, field, boundField) {
  const width = $(id).clientWidth;
  const values = versions.flatMap((each) => [each[field], each[boundField] ?? each[field]]);
  const marks = ticks(boundField ? Math.min(...values) : 0, Math.max(...values));
  const [first, last] = [versions[0], versions.at(-1)];
  const x = (at) => MARGIN.left
    + (width - MARGIN.left - MARGIN.right) * (last.at > first.at ? (at - first.at) / (last.at - first.at) : 1);
  const y = (value) => MARGIN.top
    + (HEIGHT - MARGIN.top - MARGIN.bottom) * (marks.at(-1) - value) / (marks.at(-1) - marks[0]);
  const line = (of) => versions.filter((each) => each[of] !== null)
    .map((each, i) => `${i ? 'L' : 'M'}${x(each.at)} ${y(each[of])}`).join('');
  const summary = `${name} over ${count(versions.length, 'version')}, now ${figure(last[field])}`;
  const notation = Math.abs(marks.at(-1)) < 1e5 ? 'standard' : 'compact';
  $(id).replaceChildren(svg('svg', { class: 'chart', viewBox: `0 0 ${width} ${HEIGHT}`, role: 'img', 'aria-label': summary },
    marks.flatMap((mark) => [
      svg('line', { x1: MARGIN.left, x2: width, y1: y(mark), y2: y(mark) }),
      svg('text', { x: MARGIN.left - 8, y: y(mark) + 4, 'text-anchor': 'end' },
        mark.toLocaleString('en', { notation, maximumSignificantDigits: 5 })),
    ]),
    first !== last && svg('text', { x: MARGIN.left, y: HEIGHT - 3 }, clock(first.at)),
    svg('text', { x: width, y: HEIGHT - 3, 'text-anchor': 'end' }, clock(last.at)),
    boundField && svg('path', { class: 'bound', d: line(boundField) }),
    svg('path', { d: line(field) }),
    versions.map((each) => svg('circle', { cx: x(each.at), cy: y(each[field]), r: each === last ? 4 : 2 },
      svg('title', {}, `version ${each.version}: ${figure(each[field], 5)}`)))));
}

export function showHistory(versions) {
  if (versions.length === 0) return;
  chart('value-chart', 'Value', versions, 'value', 'upperBound');
  chart('time-chart', 'Solve time in milliseconds', versions, 'solveMillis');
  $('changes').replaceChildren(...versions.toReversed().map((each) =>
    h('li', {},
      h('small', { title: `version ${each.version}: ${reason(each.trigger)}` }, clock(each.at)),
      h('div', {}, each.came.length + each.went.length ? cameAndWent(each) : 'The same members'))));
}

export function showLetters(letters) {
  const rows = letters.map((letter) =>
    h('li', {},
      h('small', { title: new Date(letter.at).toString() }, clock(letter.at)),
      h('div', {},
        h('b', {}, letter.key || 'No key'), `: ${letter.reason}`,
        h('code', {}, `${letter.topic} ${letter.partition}:${letter.offset} ${letter.value ?? ''}`))));
  $('letters').replaceChildren(...(rows.length ? rows : [h('li', { class: 'quiet' }, 'Nothing has been refused.')]));
}
