import { pause } from './dom.js';

const RETRIES = 4;

/** A tag for paths, which escapes each value. */
export const path = (parts, ...values) => String.raw(parts, ...values.map(encodeURIComponent));

export const setToken = (token) => sessionStorage.setItem('medley.token', token);

async function request(url, options = {}, attempt = 0) {
  const token = sessionStorage.getItem('medley.token');
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(`api/${url}`, { ...options, headers });
  if (response.ok) return response;
  if ([429, 503].includes(response.status) && attempt < RETRIES) {
    await pause(250 * 2 ** attempt);
    return request(url, options, attempt + 1);
  }
  const problem = await response.json().catch(() => ({}));
  throw Object.assign(new Error(problem.detail ?? response.statusText), { status: response.status });
}

// A seed has 64 bits, and must come through an edit unchanged.
const exactSeed = (key, value, context) =>
  key === 'seed' && context && !Number.isSafeInteger(value) ? JSON.rawJSON(context.source) : value;

export async function call(method, url, body) {
  const response = await request(url, { method, body: body && JSON.stringify(body) });
  return JSON.parse(await response.text(), exactSeed);
}

export const get = (url) => call('GET', url);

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

export const blob = async (url) => (await request(url)).blob();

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
