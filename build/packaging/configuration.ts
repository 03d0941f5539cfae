import { relative } from 'node:path';
import type { Configuration } from 'electron-builder';
import { outDir, projectRoot } from '../paths.js';

export const EXECUTABLE_NAME = 'mgt-hmm-studio';
export const MAINTAINER = 'The MGT-HMM Studio authors';
/** The paper is the nearest thing to one. */
export const HOME_PAGE = 'https://arxiv.org/abs/2509.20108';
export const FILE_TYPES = [
  { ext: 'mgtproj', name: 'MGT-HMM project', mimeType: 'application/x-mgt-hmm-project' },
  { ext: 'mgt', name: 'MGT-HMM model', mimeType: 'text/x-mgt-hmm-model' },
  { ext: 'omex', name: 'COMBINE archive', mimeType: 'application/x-combine-archive', role: 'Viewer' },
];

export const configuration: Configuration = {
  appId: 'org.mgt-hmm.studio',
  copyright: `Copyright © ${MAINTAINER}`,
  artifactName: '${name}-${version}-${os}-${arch}.${ext}',
  icon: 'build/icon.png',
  files: [
    'package.json',
    'LICENSE',
    { from: relative(projectRoot, outDir), to: 'out', filter: ['{main,preload,renderer}/**'] },
    // Sources, maps and browser bundles are most of the dependencies' weight.
    '!**/node_modules/**/*.{map,ts,mts,cts}',
    '!**/node_modules/{echarts,zrender}/dist',
    // Piscina's optional native add-on sets a priority that we never ask for.
    '!**/node_modules/@napi-rs/**',
  ],
  npmRebuild: false,
  electronLanguages: ['en', 'en-US'],
  publish: null,
  fileAssociations: FILE_TYPES.map((type) => ({ ...type, description: type.name })),
  electronFuses: {
    runAsNode: false,
    // The app has no cookies, and with this fuse macOS would ask for the Keychain.
    enableCookieEncryption: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    loadBrowserProcessSpecificV8Snapshot: false,
    grantFileProtocolExtraPrivileges: false,
    // Flipping fuses breaks the signature without which Apple silicon starts nothing.
    resetAdHocDarwinSignature: true,
  },
  linux: {
    target: 'AppImage',
    executableName: EXECUTABLE_NAME,
    icon: 'build/icon.svg',
    category: 'Science;Math',
    syncDesktopName: true,
  },
  // Its default is --no-sandbox.
  appImage: { executableArgs: [] },
  extraMetadata: { desktopName: `${EXECUTABLE_NAME}.desktop` },
  mac: { target: 'dmg', category: 'public.app-category.education' },
  win: { target: 'nsis' },
  // electron-builder associates files only in an installation for all users.
  nsis: { perMachine: true, oneClick: false },
};
