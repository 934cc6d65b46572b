// A program on the types that openapi-typescript makes of /openapi.json. It prints what it is given.
import createClient from 'openapi-fetch';
import type { paths } from './medley.js';

declare const process: { argv: string[] };

const medley = createClient<paths>({ baseUrl: process.argv[2] });
const catalog = 'typescript';
const query = { wait: true };

function ok<T>({ data, error }: { data?: T; error?: { detail?: string } }): T {
  if (data === undefined) throw new Error(error?.detail);
  return data;
}

ok(await medley.POST('/api/catalogs/{catalog}/items', {
  params: { path: { catalog }, query },
  body: [
    { id: 'mug', title: 'Mug', features: [1, 0], attributes: { price: 9.5 } },
    { id: 'cup', title: 'Cup', features: [1, 0.1] },
    { id: 'hat', title: 'Hat', features: [0, 1] },
  ],
}));
ok(await medley.PUT('/api/catalogs/{catalog}/feeds/{feed}', {
  params: { path: { catalog, feed: 'me' }, query },
  body: { size: 1, personal: true },
}));
ok(await medley.POST('/api/catalogs/{catalog}/feedback', {
  params: { path: { catalog }, query },
  body: { user: 'ann', item: 'mug', kind: 'LIKE' },
}));

const set = ok(await medley.GET('/api/selections/{catalog}/{feed}', { params: { path: { catalog, feed: 'me' }, query: { user: 'ann' } } }));
const similar = ok(await medley.POST('/api/catalogs/{catalog}/recommend', { params: { path: { catalog } }, body: { like: ['cup'], size: 1 } }));
const history = ok(await medley.GET('/api/catalogs/{catalog}/users/{user}', { params: { path: { catalog, user: 'ann' } } }));
const refused = await medley.PUT('/api/catalogs/{catalog}/feeds/{feed}', {
  params: { path: { catalog, feed: 'me' } },
  // @ts-expect-error: the types refuse this, as the service does.
  body: { size: 'one' },
});

console.log(set.items[0].title, similar.items[0].title, history.feedback[0].weight, refused.error?.field);
