/** The manual's commands are run as written, and its links followed. */
import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { marked } from 'marked';
import { describe, expect, test } from 'vitest';
import { projectRoot } from '../../build/paths.js';
import { cliPath } from '../support/built.js';
import { UNLESS_HUNG } from '../support/command-line.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(projectRoot, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
/** These take minutes, or a cluster, and have tests of their own. */
const TESTED_ELSEWHERE = /mgt-hmm paper|--shard|mgt-hmm merge/;

const scratch = temporaryFolder();
writeFileSync(join(scratch, 'mgt-hmm'), `#!/bin/sh\nexec "${process.execPath}" "${cliPath}" "$@"\n`);
chmodSync(join(scratch, 'mgt-hmm'), 0o755);

function tokensOf(page) {
  const tokens = [];
  marked.walkTokens(
    marked.lexer(readFileSync(join(projectRoot, page), 'utf8')),
    (token) => void tokens.push(token),
  );
  return tokens;
}

const anchorOf = ({ text }) =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\d -]/gu, '')
    .replaceAll(' ', '-');
const commandsIn = ({ lang, text }) =>
  lang === 'sh' && !TESTED_ELSEWHERE.test(text)
    ? text.split('\n').flatMap((line) => /^(?:npx )?(mgt-hmm .*)/.exec(line)?.[1] ?? [])
    : [];

describe.each(PAGES)('%s', (page) => {
  const tokens = tokensOf(page);
  const blocks = tokens.filter(({ type }) => type === 'code');

  test('has no broken link', () => {
    const broken = tokens.filter(({ type, href }) => {
      if ((type !== 'link' && type !== 'image') || /^https?:/.test(href)) return false;
      const [file, anchor] = href.split('#');
      const target = file ? join(dirname(page), file) : page;
      if (!existsSync(join(projectRoot, target))) return true;
      return (
        anchor && !tokensOf(target).some((token) => token.type === 'heading' && anchorOf(token) === anchor)
      );
    });
    expect(broken.map(({ href }) => href)).toEqual([]);
  });

  if (process.platform === 'win32' || !blocks.some((block) => commandsIn(block).length > 0)) return;
  test('its commands run, and print what it says', { timeout: 180_000 }, () => {
    const cwd = join(scratch, page.replace('/', ' '));
    mkdirSync(cwd);
    copyFileSync(join(projectRoot, 'examples/enzyme.mgt'), join(cwd, 'my.mgt'));
    const env = { ...process.env, PATH: scratch + delimiter + process.env.PATH };
    blocks.forEach((block, index) => {
      // A listing is saved under the name that follows its language.
      const [, name] = block.lang?.split(' ') ?? [];
      if (name) writeFileSync(join(cwd, name), block.text);
      const printed = commandsIn(block).map((command) => {
        const { status, stdout, stderr } = spawnSync('sh', ['-c', command], { cwd, env, ...UNLESS_HUNG });
        expect(status, `${command}\n${stderr}`).toBe(0);
        return stdout;
      });
      if (printed.length === 0 || blocks[index + 1]?.lang !== 'text') return;
      for (const line of blocks[index + 1].text.split('\n'))
        expect(printed.join('')).toContain(line.replace(/ …$/, ''));
    });
  });
});
