/** A Debian package, made by dpkg-deb. electron-builder's way needs a program that it must download. */
import {
  chmodSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { projectRoot } from '../paths.js';
import { run } from '../process.js';
import { EXECUTABLE_NAME, FILE_TYPES, HOME_PAGE, MAINTAINER } from './configuration.js';

const ARCHITECTURES: Record<string, string> = { x64: 'amd64', arm: 'armhf' };
/** What Electron links against, beyond what GTK brings. */
const DEPENDS = 'libgtk-3-0, libnss3, libgbm1, libasound2, libxtst6, xdg-utils';
const HOME = `/opt/${EXECUTABLE_NAME}`;

const projectFile = (path: string): string => readFileSync(join(projectRoot, path), 'utf8');
const fields = (entries: Record<string, string>, separator: string): string =>
  Object.entries(entries)
    .map((entry) => `${entry.join(separator)}\n`)
    .join('');

/** Packs the app's folder, and gives the path of the package. dpkg's triggers register its file types. */
export function debianPackage(appFolder: string, output: string): string {
  const { productName, version, description } = JSON.parse(projectFile('package.json')) as Record<
    string,
    string
  >;
  const architecture = ARCHITECTURES[process.arch] ?? process.arch;
  const types = FILE_TYPES.map(
    ({ ext, name, mimeType }) =>
      `  <mime-type type="${mimeType}"><comment>${name}</comment><glob pattern="*.${ext}"/></mime-type>\n`,
  );
  const files = {
    'DEBIAN/control': fields(
      {
        Package: EXECUTABLE_NAME,
        Version: version,
        Architecture: architecture,
        Section: 'science',
        Priority: 'optional',
        Maintainer: MAINTAINER,
        Homepage: HOME_PAGE,
        Depends: DEPENDS,
        Description: description,
      },
      ': ',
    ),
    [`usr/share/applications/${EXECUTABLE_NAME}.desktop`]: `[Desktop Entry]\n${fields(
      {
        Type: 'Application',
        Name: productName,
        Exec: `${EXECUTABLE_NAME} %F`,
        Icon: EXECUTABLE_NAME,
        Categories: 'Science;Math;',
        MimeType: FILE_TYPES.map(({ mimeType }) => `${mimeType};`).join(''),
      },
      '=',
    )}`,
    [`usr/share/mime/packages/${EXECUTABLE_NAME}.xml`]: `<?xml version="1.0"?>\n<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">\n${types.join('')}</mime-info>\n`,
    [`usr/share/icons/hicolor/scalable/apps/${EXECUTABLE_NAME}.svg`]: projectFile('build/icon.svg'),
    [`usr/share/doc/${EXECUTABLE_NAME}/copyright`]: projectFile('LICENSE'),
  };

  const root = mkdtempSync(join(tmpdir(), 'deb-'));
  const umask = process.umask(0o022);
  const placed = (path: string): string => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    return join(root, path);
  };
  try {
    chmodSync(root, 0o755);
    for (const [path, text] of Object.entries(files)) writeFileSync(placed(path), text);
    cpSync(appFolder, placed(HOME), { recursive: true });
    // Where user namespaces are restricted, as on Ubuntu 24.04, the sandbox needs this helper to run as root.
    chmodSync(join(root, HOME, 'chrome-sandbox'), 0o4755);
    symlinkSync(`${HOME}/${EXECUTABLE_NAME}`, placed(`usr/bin/${EXECUTABLE_NAME}`));
    const target = join(output, `${EXECUTABLE_NAME}-${version}-linux-${architecture}.deb`);
    if (run('dpkg-deb', ['--root-owner-group', '-Zgzip', '-z4', '--build', root, target]) !== 0)
      throw new Error('dpkg-deb could not build the package.');
    return target;
  } finally {
    process.umask(umask);
    rmSync(root, { recursive: true, force: true });
  }
}
