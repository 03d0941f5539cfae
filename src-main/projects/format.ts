/** The names and limits of a project file. docs/project-format.md describes it. */
export const PROJECT_EXTENSION = '.mgtproj';
export const FORMAT_VERSION = 2;

export const DOCUMENT_ENTRY = 'project.json';
/** A second copy, since the document is the one thing that cannot be computed again. */
export const SPARE_ENTRY = 'spare/project.json';

export const resultEntry = (key: string): string => `results/${key}.bin`;
export const keyOfEntry = (name: string): string | undefined =>
  /^results\/([0-9a-f]{32})\.bin$/.exec(name)?.[1];

export const PROJECT_LIMITS = {
  shards: 10_000,
  entries: 200_000,
  documentBytes: 100e6,
  resultBytes: 600e6,
  unpackedBytes: 5e9,
} as const;
