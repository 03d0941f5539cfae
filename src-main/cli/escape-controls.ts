/** Those that a terminal obeys: all but tabs, line feeds and page breaks. */
const CONTROL = /(?![\t\n\v\f])\p{Cc}/gu;

/** The escape is JSON's, so JSON output keeps its meaning. */
const escaped = (text: string): string =>
  text.replace(CONTROL, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);

/**
 * Names in a user's files reach results and messages by many paths, so control characters are escaped at the two
 * exits. The progress bar, which needs its own, writes to standard error directly.
 */
export function escapeControlsInOutput(): void {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = (chunk: string | Uint8Array, ...rest: never[]): boolean =>
    write(typeof chunk === 'string' ? escaped(chunk) : chunk, ...rest);
  const report = console.error;
  console.error = (...parts: unknown[]): void =>
    report(...parts.map((part) => (typeof part === 'string' ? escaped(part) : part)));
}
