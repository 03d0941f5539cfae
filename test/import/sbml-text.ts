/** Small SBML documents, with one element to a line. */

const attributes = (values) =>
  Object.entries(values)
    .map(([name, value]) => ` ${name}="${value}"`)
    .join('');
export const tag = (name, values = {}, content = '') => `<${name}${attributes(values)}>${content}</${name}>`;

/** MathML from nested lists, such as `['times', 'k', 2]`. A string is an id, or markup if it starts with `<`. */
export function mathml(term) {
  if (typeof term === 'number') return `<cn>${term}</cn>`;
  if (typeof term === 'string') return term.startsWith('<') ? term : `<ci> ${term} </ci>`;
  const [head, ...args] = term;
  return `<apply>${head.startsWith('<') ? head : `<${head}/>`}${args.map(mathml).join('')}</apply>`;
}

export const math = (term) => tag('math', { xmlns: 'http://www.w3.org/1998/Math/MathML' }, mathml(term));
export const symbol = (name) =>
  tag('csymbol', { definitionURL: `http://www.sbml.org/sbml/symbols/${name}` }, name);
export const compartment = (id, size, more = {}) => tag('compartment', { id, size, ...more });
export const species = (id, more) => tag('species', { id, compartment: 'cell', ...more });
export const parameter = (id, value?) => tag('parameter', value === undefined ? { id } : { id, value });
export const assign = (variable, term) => tag('assignmentRule', { variable }, math(term));
export const rateRule = (variable, term) => tag('rateRule', { variable }, math(term));
export const initially = (id, term) => tag('initialAssignment', { symbol: id }, math(term));
export const lambda = (id, args, body) =>
  tag(
    'functionDefinition',
    { id },
    math(tag('lambda', {}, args.map((arg) => tag('bvar', {}, mathml(arg))).join('') + mathml(body))),
  );

/** A side maps each species to its stoichiometry, to a reference's attributes, or to its content. */
export function reaction(id, reactants, products, law, locals = {}) {
  const reference = ([name, given]) =>
    typeof given === 'string'
      ? tag('speciesReference', { species: name }, given)
      : tag('speciesReference', {
          species: name,
          ...(typeof given === 'number' ? { stoichiometry: given } : given),
        });
  const side = (list, members) => tag(list, {}, Object.entries(members).map(reference).join(''));
  const own = Object.entries(locals).map(([name, value]) => tag('localParameter', { id: name, value }));
  const kineticLaw = tag('kineticLaw', {}, math(law) + tag('listOfLocalParameters', {}, own.join('')));
  return tag(
    'reaction',
    { id },
    side('listOfReactants', reactants) + side('listOfProducts', products) + kineticLaw,
  );
}

export function sbml(lists, { level = 3, model = {}, root = {} } = {}) {
  const body = Object.entries(lists).map(([name, items]) =>
    tag(`listOf${name}`, {}, `\n${items.join('\n')}\n`),
  );
  const xmlns = `http://www.sbml.org/sbml/level${level}/${level === 3 ? 'version2/core' : 'version4'}`;
  const content = tag('model', model, `\n${body.join('\n')}\n`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${tag('sbml', { xmlns, level, ...root }, `\n${content}\n`)}\n`;
}

export const ENZYME = sbml(
  {
    FunctionDefinitions: [lambda('massAction', ['k', 'a', 'b'], ['times', 'k', 'a', 'b'])],
    Compartments: [compartment('cell', 2)],
    Species: [
      species('S', { initialConcentration: 10, name: 'Substrate' }),
      species('E', { initialAmount: 0.2, name: 'Protéase' }),
      species('ES', { initialConcentration: 0 }),
      species('P', { initialConcentration: 0 }),
    ],
    Parameters: [parameter('koff', 40), parameter('bound')],
    Rules: [assign('bound', ['divide', 'ES', ['plus', 'E', 'ES']])],
    Reactions: [
      reaction(
        'binding',
        { S: 1, E: 1 },
        { ES: 1 },
        ['times', 'cell', ['minus', ['<ci>massAction</ci>', 'kon', 'S', 'E'], ['times', 'koff', 'ES']]],
        { kon: 50 },
      ),
      reaction('release', { ES: 1 }, { E: 1, P: 1 }, ['times', 'cell', 'kcat', 'ES'], { kcat: 1.5 }),
    ],
  },
  { model: { name: 'An enzyme' } },
);

/** `options` holds the event's and its trigger's attributes, and the terms `delay` and `priority`. */
export function event(condition, assignments, options = {}) {
  const { delay, priority, initialValue = true, persistent = true, ...own } = options;
  const parts = Object.entries({ delay, priority }).filter(([, term]) => term !== undefined);
  const settings = Object.entries(assignments).map(([variable, term]) =>
    tag('eventAssignment', { variable }, math(term)),
  );
  return tag(
    'event',
    { useValuesFromTriggerTime: true, ...own },
    tag('trigger', { initialValue, persistent }, math(condition)) +
      parts.map(([name, term]) => tag(name, {}, math(term))).join('') +
      tag('listOfEventAssignments', {}, settings.join('')),
  );
}
