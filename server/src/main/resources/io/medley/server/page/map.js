import { get, orNull, path } from './api.js';
import { $, chip, count, h, hue, nameOf, say } from './dom.js';
import { latest } from './tasks.js';

const PADDING = 22;
const MARKER_GAP = 21;
const REACH = 14;
const dark = matchMedia('(prefers-color-scheme: dark)');
let current = null;
let placed = [];
let pointed = null;

/** Shows a catalogue's points, with the members of a set numbered. */
export function showMap(catalog, drawing, members) {
  current = { catalog, drawing, ranks: new Map(members.map((item, i) => [item.id, i + 1])) };
  const labels = byFrequency(drawing.points.flatMap((point) => point.labels));
  const coloured = byFrequency(drawing.points.flatMap((point) => point.labels.slice(0, 1)));
  $('labels').replaceChildren(...['*', ...labels].map((value) => h('option', { value })));
  $('legend').replaceChildren(...coloured.slice(0, 12).map(chip));
  const items = count(drawing.items, 'item');
  const note = drawing.dimension === 0 ? 'the items have no features yet'
    : `${drawing.sampled ? `a sample of ${items}` : items}, on two principal components`;
  $('map-note').textContent = note;
  $('map').setAttribute('aria-label', `${note}; the ${members.length} chosen ones are marked`);
  draw();
}

function byFrequency(labels) {
  return [...Map.groupBy(labels, (label) => label)]
    .sort((a, b) => b[1].length - a[1].length).map(([label]) => label);
}

function scale(values, length) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return (value) => PADDING + (length - 2 * PADDING) * (high > low ? (value - low) / (high - low) : 0.5);
}

/** Nudges markers apart, so that each number can be read. */
function separate(markers) {
  for (let round = 0; round < 8; round++) {
    for (const a of markers) {
      for (const b of markers.filter((other) => other.rank > a.rank)) {
        const angle = Math.atan2(b.y - a.y, b.x - a.x);
        const push = Math.max(0, MARKER_GAP - Math.hypot(b.x - a.x, b.y - a.y)) / 2;
        for (const [marker, sign] of [[a, -1], [b, 1]]) {
          marker.x += sign * push * Math.cos(angle);
          marker.y += sign * push * Math.sin(angle);
        }
      }
    }
  }
  return markers;
}

function draw() {
  if (!current) return;
  const canvas = $('map');
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  const points = current.drawing.dimension === 0 ? [] : current.drawing.points;
  const x = scale(points.map((point) => point.x), width);
  const y = scale(points.map((point) => -point.y), height);
  placed = points.map((point) => ({ ...point, x: x(point.x), y: y(-point.y), rank: current.ranks.get(point.id) }));
  const disc = (point, radius, colour) => {
    pen.beginPath();
    pen.arc(point.x, point.y, radius, 0, 2 * Math.PI);
    pen.fillStyle = colour;
    pen.fill();
  };
  for (const point of placed) {
    disc(point, points.length > 600 ? 2.4 : 3.6, `oklch(${dark.matches ? 72 : 66}% .14 ${hue(point.labels[0])} / .55)`);
  }
  Object.assign(pen, { font: '700 11px system-ui, sans-serif', textAlign: 'center', textBaseline: 'middle' });
  for (const point of separate(placed.filter((each) => each.rank))) {
    disc(point, 13, '#fff');
    disc(point, 11, `oklch(46% .14 ${hue(point.labels[0])})`);
    pen.fillStyle = '#fff';
    pen.fillText(point.rank, point.x, point.y + 0.5);
  }
}

const describe = latest(async () => {
  const point = pointed;
  const item = point && await get(path`catalogs/${current.catalog}/items/${point.id}`).catch(orNull);
  if (point !== pointed) return;
  say('tip', item && [nameOf(item), item.labels.slice(0, 4).join(', ')].filter(Boolean).join(' · '));
  if (!item) return;
  $('tip').style.left = `${Math.max(100, Math.min(point.x, $('map').clientWidth - 100))}px`;
  $('tip').style.top = `${point.y}px`;
}, 40);

function pointAt(event) {
  const distance = (point) => Math.hypot(point.x - event.offsetX, point.y - event.offsetY) - (point.rank ? 8 : 0);
  const near = event.type === 'pointerleave' ? [] : placed.filter((point) => distance(point) < REACH);
  const nearest = near.sort((a, b) => distance(a) - distance(b))[0] ?? null;
  if (nearest !== pointed) {
    pointed = nearest;
    describe();
  }
}

for (const type of ['pointermove', 'click', 'pointerleave']) $('map').addEventListener(type, pointAt);
new ResizeObserver(draw).observe($('map'));
dark.addEventListener('change', draw);
