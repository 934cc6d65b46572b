import { pause } from './tasks.js';

const RETRIES = 4;
const TIMEOUT_MILLIS = 45_000;

/** A tag for paths, which escapes each value. */
export const path = (parts, ...values) => String.raw(parts, ...values.map(encodeURIComponent));

export const setToken = (token) => sessionStorage.setItem('medley.token', token);

/** Throws an error that says whether it `mayPass`, and has the `status` of any answer. */
async function request(url, options = {}, attempt = 0) {
  const token = sessionStorage.getItem('medley.token');
  const headers = { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) };
  const signal = options.signal ?? AbortSignal.timeout(TIMEOUT_MILLIS);
  const response = await fetch(`api/${url}`, { ...options, headers, signal }).catch(unreachable);
  if (response.ok) return response;
  const { status } = response;
  if ([429, 503].includes(status) && attempt < RETRIES) {
    await pause(250 * 2 ** attempt);
    return request(url, options, attempt + 1);
  }
  const problem = await response.json().catch(() => ({}));
  const error = new Error(problem.detail ?? `Medley answered ${status}`);
  throw Object.assign(error, { status, field: problem.field, mayPass: status === 429 || status > 500 });
}

function unreachable(error) {
  throw error.name === 'AbortError' ? error : Object.assign(new Error('Medley cannot be reached'), { mayPass: true });
}

// A seed has 64 bits, and must come through an edit unchanged.
const exactSeed = (key, value, context) =>
  key === 'seed' && context && !Number.isSafeInteger(value) ? JSON.rawJSON(context.source) : value;

const bodyOf = async (response) => JSON.parse(await response.text().catch(unreachable), exactSeed);

export const call = async (method, url, body) => bodyOf(await request(url, { method, body: body && JSON.stringify(body) }));

export const get = (url) => call('GET', url);

/** Reads a body with its ETag. */
export async function tagged(url) {
  const response = await request(url);
  return { body: await bodyOf(response), etag: etagOf(response) };
}

/** Makes a write that counts once however often it is tried, and gives the ETag of what it leaves. */
export async function write(method, url, body, conditions = {}, options = {}) {
  const headers = { ...conditions, 'Idempotency-Key': crypto.getRandomValues(new Uint32Array(4)).join('-') };
  return etagOf(await request(url, { ...options, method, headers, body: JSON.stringify(body) }));
}

// A proxy may weaken the tags of some answers and not of others.
const etagOf = (response) => response.headers.get('ETag')?.replace(/^W\//, '');

/** For a catch: what does not exist is null. */
export function orNull(error) {
  if (error.status === 404) return null;
  throw error;
}

export async function all(list) {
  const entries = [];
  for (let after = ''; after !== null;) {
    const page = await get(path`${list}?limit=1000&after=${after}`);
    entries.push(...page[list]);
    after = page.next;
  }
  return entries;
}

/** Follows server-sent events until they end. EventSource cannot send a token. */
export async function follow(url, signal, onOpen, onEvent) {
  const response = await request(url, { signal });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  onOpen();
  let rest = '';
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const blocks = (rest + read.value).split('\n\n');
    rest = blocks.pop();
    for (const block of blocks) {
      const event = /^event: (\S+)\ndata: (.*)$/s.exec(block);
      if (event) onEvent(event[1], JSON.parse(event[2]));
    }
  }
}
