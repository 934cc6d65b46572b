import { availabilityOf } from './attributes.js';
import { titleOf } from './cards.js';
import { $ } from './dom.js';
import { Pages } from './pages.js';
import { address, go, withoutResults } from './place.js';

const pages = new Pages('result-cards', 'results-notices', 'results-more');
let place = null;

/** The address of the results that are on show, or null. */
let shown = null;

/** Opens the results that the place asks for, or closes them. */
export function showResults(newPlace) {
  place = newPlace;
  const { catalog, query, like } = place;
  const wanted = query || like ? address(place) : null;
  if (wanted === shown) return;
  shown = wanted;
  $('results').hidden = !wanted;
  $('query').value = query;
  pages.turnTo(place, query ? { query } : { like: [like] });
  if (!wanted) return;
  $('results-title').replaceChildren(...(query ? [`Results for “${query}”`] : ['More like ', titleOf(catalog, like), availabilityOf(catalog, like)]));
  $('results-title').focus();
  pages.load();
}

/** One question follows another in the same step of the history, so Back always closes the results. */
function ask(question) {
  const replace = shown !== null;
  shown = null;
  go({ ...withoutResults(place), ...question }, { replace, state: replace ? history.state : { overFeed: true } });
}

$('search').addEventListener('submit', () => {
  const query = $('query').value.trim();
  if (query) ask({ query });
});
$('feed').addEventListener('more-like-this', ({ detail: like }) => ask({ like }));
$('results-close').addEventListener('click', () => {
  if (history.state?.overFeed) history.back();
  else go(withoutResults(place), { replace: true });
  $('query').focus();
});
