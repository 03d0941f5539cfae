import type { Line } from './lines.js';
import { shortened, type Remarks } from './remarks.js';

/** A `constraint` is a line `0=`. An `unknown` is what `solv` names, and its value is the first guess. */
export type Role =
  'parameter' | 'derived' | 'rate' | 'constraint' | 'unknown' | 'quantity' | 'aux' | 'function' | 'initial';

export interface XppDefinition {
  role: Role;
  name: string;
  argumentNames?: string[];
  /** A number, or the text of a formula. */
  value: number | string;
  line: number;
}

/** `global sign condition {name=formula; …}` */
export interface XppGlobal {
  sign: number;
  condition: string;
  assignments: [name: string, formula: string][];
  line: number;
}

/** What one line says. A line that defines nothing lives on as its comment. */
export interface XppStatement {
  line: number;
  definitions: XppDefinition[];
  global?: XppGlobal;
  comment?: string;
}

/** It may start with digits, as `5HT` does. */
export const NAME = /\d*[\p{L}_][\p{L}\p{M}\d_]*/u;
export const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?/i;
const WHOLE_NAME = new RegExp(`^${NAME.source}$`, 'u');
const LEADING_NUMBER = new RegExp(`^[-+]?${NUMBER.source}`, 'i');
const COMMAND = /^([^ =/'(]+)(?:$| (?!=)(.*))/;
const BLANK_IN_HEAD = /^(?:'|\/ ?dt|\([^()]*\)) ?=/i;
const GLOBAL = /^([-+]?[01]) ?(?<= |(?=\{))(?:\{([^{}]+)\} ?|([^{}]+))\{([^{}]*)\}$/;

/** XPPAUT knows a command by its first letters. */
const REFUSED: [start: RegExp, feature: string, meaning: string][] = [
  [/^w/, 'wiener', 'noise'],
  [/^ma/, 'markov', 'a random process'],
  [/^v/, 'volterra', 'an integral equation'],
  [/^sp...a/, 'special', 'a network operator'],
  [/^ta/, 'table', 'a lookup table'],
  [/^ex/, 'export', 'a call of compiled code'],
];
const SKIPPED: [start: RegExp, note: string][] = [
  [/^b/, 'Boundary conditions ("bdry") play no part in a run, and are kept as comments.'],
  [/^se/, 'Named sets of values ("set") are not applied, and are kept as comments.'],
  [/^on/, '"only" is not applied: every variable is reported.'],
  [/^o/, 'The file of options is not read.'],
  [/^/, 'XPPAUT knows no such command and ignores it. It is kept as a comment.'],
];

export function readStatement(source: Line, remarks: Remarks): XppStatement {
  const { line, code, comment } = source;
  if (code === '') return { line, definitions: [], comment };
  const [, word = '', rest = ''] = COMMAND.exec(code) ?? [];
  if (/^g/i.test(word) && !BLANK_IN_HEAD.test(rest))
    return { line, definitions: [], global: readGlobal(word, rest, line, remarks), comment };
  const definitions = code.startsWith('@') ? [] : readDefinitions(source, remarks);
  if (definitions.length > 0) return { line, definitions, comment };
  return { line, definitions, comment: ` ${code}${comment === undefined ? '' : ` #${comment}`}` };
}

function readDefinitions(source: Line, remarks: Remarks): XppDefinition[] {
  const { line, code } = source;
  const command = COMMAND.exec(code);
  if (!command) return [readEquation(source, remarks)];
  const [, written, rest = ''] = command;
  const word = written.toLowerCase();
  if (BLANK_IN_HEAD.test(rest)) {
    remarks.refuse(`The blank after "${written}" makes XPPAUT read it as a command. Remove the blank.`, line);
  }
  if (/^[pni]/.test(word))
    return readList(word.startsWith('i') ? 'initial' : 'parameter', rest, source, remarks);
  if (word.startsWith('au')) {
    const equals = rest.indexOf('=');
    if (equals < 1) remarks.refuse('Write an output as aux name=formula.', line);
    return [{ role: 'aux', name: rest.slice(0, equals).trim(), value: rest.slice(equals + 1), line }];
  }
  if (word.startsWith('so')) {
    const [, name, guess] = /^([^=]*?) ?(?:=(.*))?$/.exec(rest) ?? [];
    checkName(name, line, remarks);
    return [{ role: 'unknown', name, value: guess ?? '0', line }];
  }
  for (const [start, feature, meaning] of REFUSED) {
    if (!start.test(word)) continue;
    if (feature.startsWith(word)) remarks.refuseFeature(feature, meaning, line);
    remarks.refuse(`XPPAUT reads "${written}" as "${feature}" (${meaning}), which cannot be imported.`, line);
  }
  for (const [, note] of SKIPPED.filter(([start]) => start.test(word)).slice(0, 1)) remarks.note(note, line);
  return [];
}

function readGlobal(word: string, rest: string, line: number, remarks: Remarks): XppGlobal {
  const [, sign, braced, bare, body = ''] = GLOBAL.exec(rest) ?? [];
  const assignments = (body.replaceAll(' ', '').match(/[^;]+/g) ?? []).map((item) =>
    /^([^=]+)=(.+)$/.exec(item),
  );
  if (assignments.length === 0 || assignments.includes(null)) {
    const reading = 'global'.startsWith(word.toLowerCase())
      ? ''
      : `XPPAUT reads "${shortened(word)}" as "global". `;
    remarks.refuse(`${reading}Write an event as global 1 v-1 {v=0; w=w+1}, with the sign 1, -1 or 0.`, line);
  }
  return {
    sign: Number(sign),
    condition: braced ?? bare,
    assignments: assignments.flatMap((found) => (found ? [[found[1], found[2]]] : [])),
    line,
  };
}

function readList(role: Role, list: string, { line, comment }: Line, remarks: Remarks): XppDefinition[] {
  if (comment?.trim()) {
    remarks.note('What follows # is taken as a comment, though XPPAUT reads it as more of the list.', line);
  }
  const decimalComma = /= ?([-+]?\d+),(\d+)/.exec(list);
  if (decimalComma) {
    const [, whole, fraction] = decimalComma;
    remarks.refuse(`"${whole},${fraction}" has a decimal comma. Write ${whole}.${fraction}.`, line);
  }
  return (list.replace(/ ?= ?/g, '=').match(/[^ ,;]+/g) ?? []).flatMap((item) => {
    const [name, ...value] = item.split('=');
    if (role === 'parameter' && name.endsWith('(0)')) {
      remarks.note(`"${name}" in a list of parameters sets no initial value, as in XPPAUT.`, line);
      return [];
    }
    checkName(name, line, remarks);
    if (value.length === 0) remarks.note(`"${name}" is given no value, so it is 0.`, line);
    return {
      role,
      name,
      value: value.length ? leadingNumber(name, value.join('='), line, remarks) : 0,
      line,
    };
  });
}

function readEquation({ line, code, hasRange }: Line, remarks: Remarks): XppDefinition {
  const equals = code.indexOf('=');
  if (equals < 1) remarks.refuse('This is neither an equation nor a command. A comment starts with #.', line);
  const left = code.slice(0, equals).replaceAll(' ', '');
  const formula = code.slice(equals + 1).trim();
  const define = (role: Role, name: string, value: number | string = formula): XppDefinition => {
    checkName(name, line, remarks);
    return { role, name, value, line };
  };
  if (left === '0') return { role: 'constraint', name: '', value: formula, line };
  if (left.startsWith('!')) return define('derived', left.slice(1));
  if (left.includes("''"))
    remarks.refuse('Only first derivatives exist. Add a variable for the first.', line);
  // XPPAUT reads no further than the ' or the /d.
  const derivative = /^([^'(]*)'(.*)$/.exec(left) ?? /^d([^/(]+)\/d(?:t$)?(.*)$/i.exec(left);
  if (derivative) {
    const [, variable, rest] = derivative;
    if (rest)
      remarks.note(
        `"${shortened(left)}" is read as ${shortened(variable)}', as in XPPAUT. The time is called t.`,
        line,
      );
    return define('rate', variable);
  }
  const [, name, inside] = /^([^(]*)\((.*)\)$/.exec(left) ?? [];
  if (name === undefined) return define('quantity', left);
  if (inside.toLowerCase() === 't+1') remarks.refuseFeature(left, 'a map in discrete time', line);
  if (inside === '0' && !hasRange && formula.startsWith('+')) {
    remarks.note(`"${name}" starts at 0, because XPPAUT reads no number after a + here. Remove the +.`, line);
    return define('initial', name, 0);
  }
  // Only an array's initial values are formulas to XPPAUT.
  if (inside === '0')
    return define('initial', name, hasRange ? formula : leadingNumber(name, formula, line, remarks));
  const argumentNames = inside.split(',');
  if (/^[-\d.]+$/.test(inside)) remarks.refuse(`An initial value is written ${name}(0).`, line);
  for (const argument of argumentNames) {
    if (/^\d/.test(argument)) remarks.refuse(`The argument "${argument}" must start with a letter.`, line);
    checkName(argument, line, remarks);
  }
  return { ...define('function', name), argumentNames };
}

function checkName(name: string, line: number, remarks: Remarks): void {
  if (WHOLE_NAME.test(name)) return;
  const hint = name.includes('[') ? " An array is written as in x[1..9]'=x[j-1]." : '';
  remarks.refuse(`Expected a name, but found "${shortened(name)}".${hint}`, line);
}

/** XPPAUT reads a value as far as it is a number, so `1/4` is 1. */
export function leadingNumber(name: string, text: string, line: number, remarks: Remarks): number {
  const digits = LEADING_NUMBER.exec(text)?.[0] ?? '';
  const value = Number(digits);
  if (!Number.isFinite(value)) remarks.refuse(`The number ${shortened(digits)} is too large.`, line);
  if (/^[-+]?\d+,\d/.test(text))
    remarks.refuse(`"${shortened(text)}" has a decimal comma. Write a point.`, line);
  if (digits !== text || text === '') {
    remarks.note(
      `"${name}" is ${value}, because XPPAUT reads only a leading number in "${shortened(text)}".`,
      line,
    );
  }
  return value;
}
