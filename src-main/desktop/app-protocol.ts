import { readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { protocol } from 'electron';

const SCHEME = 'app';
const ROOT_URL = `${SCHEME}://studio/`;
export const PAGE_URL = `${ROOT_URL}index.html`;

const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const CONTENT_TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.woff2', 'font/woff2'],
]);

export function isAppUrl(url: string): boolean {
  return url.startsWith(ROOT_URL);
}

/** Electron wants this before it is ready. */
export function declareAppProtocol(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
}

/** Serves the built page from `folder`, and nothing else: unlike `file:`, it opens no other file to the page. */
export function serveApp(folder: string): void {
  const notFound = (): Response => new Response(null, { status: 404 });
  protocol.handle(SCHEME, async ({ url }) => {
    const file = join(folder, new URL(url).pathname);
    const type = CONTENT_TYPES.get(extname(file));
    if (!type || !isAppUrl(url) || !file.startsWith(folder + sep)) return notFound();
    const headers = {
      'Content-Type': type,
      'Content-Security-Policy': CONTENT_POLICY,
      'X-Content-Type-Options': 'nosniff',
    };
    return readFile(file).then((body) => new Response(body, { headers }), notFound);
  });
}
