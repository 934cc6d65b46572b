import { orNull, tagged, write } from './api.js';

/** How long reads may go on showing what a save has replaced. */
const LAG_MILLIS = 10_000;

const isMap = (value) => value?.constructor === Object;
const same = (one, other) => JSON.stringify(one ?? null) === JSON.stringify(other ?? null);
const at = (map, key) => (Object.hasOwn(map, key) ? map[key] : null);

/** The JSON merge patch that leads from one record to another. */
function patchBetween(from, to) {
  return Object.fromEntries([...new Set([...Object.keys(from), ...Object.keys(to)])].flatMap((key) => {
    const [old, next] = [at(from, key), at(to, key)];
    const change = isMap(old) && isMap(next) ? patchBetween(old, next) : next;
    return (isMap(change) ? isEmpty(change) : same(old, next)) ? [] : [[key, change]];
  }));
}

const isEmpty = (patch) => Object.keys(patch).length === 0;

function patched(record, patch) {
  const changes = Object.entries(patch).map(([key, change]) =>
    [key, isMap(change) ? patched(at(record, key) ?? {}, change) : change]);
  return Object.fromEntries([...new Map([...Object.entries(record), ...changes])].filter(([, value]) => value !== null));
}

/** In words, the changes in their patch to what mine changes too, and to something else. */
function clashes(theirs, mine, prefix = '') {
  return Object.entries(theirs).filter(([key]) => Object.hasOwn(mine, key)).flatMap(([key, value]) => {
    if (isMap(value)) return clashes(value, mine[key], `${key}: `);
    return same(value, mine[key]) ? [] : [`${prefix}${key} to ${value ?? 'none'}`];
  });
}

/**
 * A form's unsaved changes to one feed, or to one catalogue's settings. Only those are saved, and
 * never over a change that the user has not seen. A version is `{ record, etag }`, where the ETag
 * is null for what does not exist.
 */
export class Draft {
  #form;
  #url;
  /** The version that the form was filled from; null until the first has been read. */
  #base = null;
  #newest;
  /** What the form would give if the user had not touched it. */
  #untouched;
  #replaced = null;
  #closed = false;

  /** The form can `read()` and `fill(record)` its controls, and finds its `recordIn(body)`. */
  constructor(form, url, defaults) {
    this.#form = form;
    this.#url = url;
    this.#newest = { record: defaults, etag: null };
  }

  get isLoaded() { return this.#base !== null; }

  get exists() { return Boolean(this.#base?.etag); }

  /** The record as it was last read, or null. */
  get stored() { return this.#newest.etag && this.#newest.record; }

  /** The record as it would be saved. */
  get edited() { return patched(this.#newest.record, this.#changes()); }

  /** Reads the record, and shows it unless the form has changes. Without a URL it is a new one. */
  async load() {
    const before = this.#newest;
    const version = this.#url ? await this.#read() : before;
    const outdated = version.etag === this.#replaced?.etag && Date.now() < this.#replaced.until;
    if (this.#closed || outdated || before !== this.#newest) return;
    this.#newest = version;
    if (!this.#base || (isEmpty(this.#changes()) && !same(version, this.#base))) this.#show({});
  }

  /** Leaves the form to another draft. */
  close() { this.#closed = true; }

  /** Drops the changes. */
  reset() { this.#show({}); }

  /** Throws if somebody else has changed the same field. Saving again then replaces their change. */
  async save() {
    const sent = this.#form.read();
    const mine = this.#changes();
    for (;;) {
      this.#requireNoConflict(mine);
      const { record, etag } = this.#newest;
      try {
        const next = await write('PATCH', this.#url, mine, etag ? { 'If-Match': etag } : {});
        this.#newest = { record: patched(record, mine), etag: next };
        this.#replaced = next === etag ? null : { etag, until: Date.now() + LAG_MILLIS };
        this.#show(patchBetween(sent, this.#form.read()));
        return;
      } catch (error) {
        if (error.status !== 412) throw error;
        this.#newest = await this.#read();
        if (this.#newest.etag === etag) throw error;
      }
    }
  }

  #requireNoConflict(mine) {
    const deleted = this.exists && !this.#newest.etag;
    const theirs = clashes(patchBetween(this.#base.record, this.#newest.record), mine);
    if (!deleted && theirs.length === 0) return;
    this.#show(this.#changes());
    throw new Error(deleted ? 'somebody else has deleted it. Save again to make it anew.'
      : `a conflict, as somebody else has changed ${theirs.join(', ')}. Save again to keep yours.`);
  }

  async #read() {
    const found = await tagged(this.#url).catch(orNull);
    return { record: found ? this.#form.recordIn(found.body) : this.#newest.record, etag: found?.etag ?? null };
  }

  #changes() { return patchBetween(this.#untouched, this.#form.read()); }

  /** Fills the form from the newest version, with these changes still to be saved. */
  #show(changes) {
    if (this.#closed) return;
    this.#base = this.#newest;
    this.#form.fill(this.#base.record);
    this.#untouched = this.#form.read();
    if (!isEmpty(changes)) this.#form.fill(patched(this.#base.record, changes));
  }
}
