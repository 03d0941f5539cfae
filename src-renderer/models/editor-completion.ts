import {
  acceptCompletion,
  autocompletion,
  completionKeymap,
  type Completion,
} from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { keymap } from '@codemirror/view';
import { SIGNATURES } from '../../src-worker/language/functions.js';
import { EVENT_WORDS } from '../../src-worker/language/parse-event.js';
import type { Model } from '../../src-worker/language/syntax.js';
import { EVENT_KEYWORDS, KEYWORDS } from '../../src-worker/language/tokens.js';
import { NAME } from './editor-language.js';

const described = (labels: Iterable<string>, detail: string, boost = 0): Completion[] =>
  Array.from(labels, (label) => ({ label, detail, boost }));

const LANGUAGE = [
  ...described([...SIGNATURES.keys(), 'sum'], 'function'),
  ...described([...KEYWORDS, 'periodic', 'samples', 'for'], 'keyword'),
  ...described([...EVENT_KEYWORDS, ...EVENT_WORDS], 'event'),
  ...described(['pi'], 'constant'),
  ...described(['t'], 'time'),
];

function namesOf({ variables, equations, parameters, indices, functions }: Model): Completion[] {
  const speeds = new Map(variables.map(({ name, fast }) => [name, fast ? 'fast variable' : 'slow variable']));
  return [
    ...[...equations.keys()].flatMap((name) => described([name], speeds.get(name) ?? 'quantity', 1)),
    ...described(parameters.keys(), 'parameter', 1),
    ...described(indices.keys(), 'index', 1),
    ...described(functions.keys(), 'function', 1),
  ];
}

/** `model` gives the last text that could be read, since a line is rarely whole while it is typed. */
export function modelCompletion(model: () => Model | undefined): Extension {
  return [
    autocompletion({
      icons: false,
      interactionDelay: 0,
      defaultKeymap: false,
      override: [
        (context) => {
          if (context.matchBefore(/#.*|(?<![\p{L}\d_])\d[\d.]*e/u)) return null;
          const word = context.matchBefore(NAME);
          if (!word && !context.explicit) return null;
          const known = model();
          const options = [...(known ? namesOf(known) : []), ...LANGUAGE];
          // A name that is already whole needs no list over the next line.
          const isWhole = (text?: string): boolean => options.some(({ label }) => label === text);
          if (!context.explicit && isWhole(word?.text)) return null;
          const validFor = (text: string): boolean => NAME.exec(text)?.[0] === text && !isWhole(text);
          return { from: word?.from ?? context.pos, options, validFor };
        },
      ],
    }),
    // Enter always ends the line: lines often end in a short new name, such as `s`, that is not to become `sin`.
    keymap.of([
      ...completionKeymap.filter(({ key }) => key !== 'Enter'),
      { key: 'Tab', run: acceptCompletion },
    ]),
  ];
}
