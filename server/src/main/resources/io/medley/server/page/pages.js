import { call, path } from './api.js';
import { resultCard } from './cards.js';
import { $, notice } from './dom.js';

export const idsIn = (id) => [...$(id).children].map((card) => card.dataset.id);

/** A list of recommendations that grows by a page at each press of its button. */
export class Pages {
  #list;
  #notices;
  #button;
  #shownElsewhere;
  /** The request whose pages are on show, and where the last one ended. */
  #asked = null;

  /** Takes the ids of its elements, and what gives the ids of the items that it must not repeat. */
  constructor(list, notices, button, shownElsewhere = () => []) {
    [this.#list, this.#notices, this.#button] = [list, notices, button].map($);
    this.#shownElsewhere = shownElsewhere;
    this.#button.addEventListener('click', () => this.load());
  }

  /** Begins a request under the place's feed and user. The list is emptied, or kept until the first page comes. */
  turnTo(place, fields, keepMeanwhile = false) {
    // A feed's pins belong in its own set, not on its later pages or among the answers to a question.
    const body = { feed: place.feed || undefined, user: place.user || undefined, pin: [], ...fields };
    this.#asked = { place, body, next: null, loading: false };
    if (keepMeanwhile) return;
    this.#list.replaceChildren();
    this.#notices.replaceChildren();
    this.#button.hidden = false;
    this.#button.ariaBusy = false;
  }

  async load() {
    const asked = this.#asked;
    if (asked.loading) return;
    this.#button.ariaBusy = asked.loading = true;
    const body = { ...asked.body, exclude: this.#shownElsewhere(), after: asked.next };
    const page = await call('POST', path`catalogs/${asked.place.catalog}/recommend`, body).catch((error) => ({ error }));
    if (asked !== this.#asked) return;
    this.#button.ariaBusy = asked.loading = false;
    if (!body.after) this.#list.replaceChildren();
    if (page.error) {
      this.#notices.replaceChildren(notice(`Not loaded: ${page.error.message}`, 'bad'));
      return;
    }
    asked.next = page.next;
    this.#list.append(...page.items.map((item) => resultCard(asked.place, item, page.id)));
    this.dropRepeats();
    const shortfall = page.shortfall ?? (page.items.length === 0 && 'There are no more items.');
    this.#notices.replaceChildren(...[shortfall, ...page.warnings].filter(Boolean).map((text) => notice(text)));
    this.#button.hidden = !page.next;
  }

  /** Takes out the items that have come to be shown elsewhere. */
  dropRepeats() {
    const elsewhere = new Set(this.#shownElsewhere());
    for (const card of [...this.#list.children]) if (elsewhere.has(card.dataset.id)) card.remove();
  }
}
