/** Users' text, made fit for a document or the name of a file. */

/** Without the control characters that XML and TeX refuse. Tabs and line ends stay. */
export function printable(text: string): string {
  return text.replace(/(?![\t\n\r])[\p{Cc}\uFFFE\uFFFF]/gu, '');
}

const MAX_CHARACTERS = 60;

/** A name for a file that every system accepts, and that no shell or command takes for anything else. */
export function fileName(title: string, extension: string): string {
  const words = title
    .normalize('NFKC')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? ['untitled'];
  return `${[...words.join('-')].slice(0, MAX_CHARACTERS).join('')}.${extension}`;
}
