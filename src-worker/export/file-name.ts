const MOST_CHARACTERS = 60;

/** A name for a file that every system accepts, and that no shell or command takes for anything else. */
export function fileName(title: string, extension: string): string {
  const words = title
    .normalize('NFKC')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? ['untitled'];
  return `${[...words.join('-')].slice(0, MOST_CHARACTERS).join('')}.${extension}`;
}
