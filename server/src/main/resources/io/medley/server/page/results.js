import { availabilityOf } from './attributes.js';
import { titleOf } from './cards.js';
import { $ } from './dom.js';
import { Pages } from './pages.js';
import { address, go, withoutResults } from './place.js';

const TYPING_PAUSE_MILLIS = 150;

const pages = new Pages('result-cards', 'results-notices', 'results-more');
let place = null;

/** The address of the results that are on show, or null. */
let shown = null;

/** The timer of the search that follows a pause in typing. */
let pending = null;

/** While such a search opens, the box keeps its text and the focus. */
let typed = false;

/** Opens the results that the place asks for, or closes them. */
export function showResults(newPlace) {
  place = newPlace;
  const { catalog, query, like } = place;
  const wanted = query || like ? address(place) : null;
  if (wanted === shown) return;
  shown = wanted;
  $('results').hidden = !wanted;
  if (!typed) {
    clearTimeout(pending);
    $('query').value = query;
  }
  pages.turnTo(place, query ? { query } : { like: [like] }, typed && Boolean(wanted));
  if (!wanted) return;
  $('results-title').replaceChildren(...(query ? [`Results for “${query.trim()}”`] : ['More like ', titleOf(catalog, like), availabilityOf(catalog, like)]));
  if (!typed) $('results-title').focus();
  pages.load();
}

/** One question follows another in the same step of the history, so Back always closes the results. */
function ask(question) {
  const replace = shown !== null || Boolean(history.state?.overFeed);
  if (!typed) shown = null;
  go({ ...withoutResults(place), ...question }, { replace, state: replace ? history.state : { overFeed: true } });
}

/** A space at the end stays, since it says that the last word is finished. */
const textInBox = () => $('query').value.trimStart();

function searchAsTyped() {
  if (!textInBox() && !place.query) return;
  typed = true;
  ask({ query: textInBox() });
  typed = false;
}

function searchAfterAPause({ isComposing }) {
  clearTimeout(pending);
  if (!isComposing) pending = setTimeout(searchAsTyped, TYPING_PAUSE_MILLIS);
}

function close() {
  clearTimeout(pending);
  if (history.state?.overFeed) history.back();
  else go(withoutResults(place), { replace: true });
  $('query').focus();
}

$('query').addEventListener('input', searchAfterAPause);
$('query').addEventListener('compositionend', searchAfterAPause);
$('query').addEventListener('keydown', (event) => {
  if (event.key !== 'ArrowDown' || event.isComposing || !shown) return;
  event.preventDefault();
  $('result-cards').querySelector('button')?.focus();
});
$('search').addEventListener('submit', () => {
  if (textInBox()) ask({ query: textInBox() });
});
$('feed').addEventListener('more-like-this', ({ detail: like }) => ask({ like }));
$('results-close').addEventListener('click', close);
for (const id of ['query', 'results']) {
  $(id).addEventListener('keydown', (event) => {
    if (event.key !== 'Escape' || event.isComposing || !shown) return;
    event.preventDefault();
    close();
  });
}
