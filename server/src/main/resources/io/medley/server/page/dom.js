export const $ = (id) => document.getElementById(id);

/** Makes an element. Children that are strings become text, never markup. */
export function h(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('--')) element.style.setProperty(name, value);
    else if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
    else if (value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat().filter(Boolean));
  return element;
}

/** Shows the text in an element, or hides the element if there is none. */
export function say(id, text) {
  $(id).textContent = text ?? '';
  $(id).hidden = !text;
}

/**
 * The JSON in a field, of the kind of `empty`, which also stands for no text. A mistake gives
 * undefined, and shows in the element whose id is the field's with `-error`.
 */
export function jsonIn(id, empty) {
  let value;
  let mistake = '';
  try {
    value = $(id).value.trim() ? JSON.parse($(id).value) : empty;
    if (value?.constructor !== empty.constructor) mistake = `This must be a JSON ${Array.isArray(empty) ? 'array' : 'object'}.`;
  } catch (error) {
    mistake = error.message;
  }
  $(id).setCustomValidity(mistake);
  say(`${id}-error`, mistake);
  return mistake ? undefined : value;
}

/** Says how a write went, beside the control that made it. */
export function sayOutcome(element, text, failed = false) {
  element.textContent = text;
  element.classList.toggle('failed', failed);
}

const hues = new Map();

/** A label's hue. Steps of the golden angle keep any number of labels apart. */
export function hue(label = '') {
  if (!hues.has(label)) hues.set(label, Math.round(280 + hues.size * 137.5) % 360);
  return hues.get(label);
}

export const notice = (text, kind = '') => h('p', { class: `notice ${kind}` }, text);
export const chip = (label) => h('li', { class: 'chip tinted', '--hue': hue(label) }, label);
export const nameOf = (item) => item.title || item.id;
export const count = (n, noun) => `${n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`;
export const figure = (n, digits = 3) => n.toLocaleString('en', { maximumSignificantDigits: digits });
export const clock = (millis) => new Date(millis).toLocaleTimeString('en-GB');
