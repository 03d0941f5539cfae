import { commentOf, joinComments, noteOn } from './comments.js';
import { childOf, itemsOf } from './document.js';
import type { Formula, NetworkEvent } from './network.js';
import { givenValue } from './read-reactions.js';
import type { Symbols } from './symbols.js';
import { attribute, describe, flag, oneLine, refuse, type Element } from './xml.js';

const ID_LENGTH = 60;

/** Level 2 lacks some of these attributes, and behaves as if they were true. */
const holds = (element: Element, name: string): boolean => !element.hasAttribute(name) || flag(element, name);

/** Reads the events once the rules are read, and marks what they set. */
export function readEvents(model: Element, symbols: Symbols): { events: NetworkEvent[]; notes: string[] } {
  const [idle, overruled]: string[][] = [[], []];
  const events = itemsOf(model, 'listOfEvents').flatMap((source): NetworkEvent[] => {
    const [trigger, delay, priority] = ['trigger', 'delay', 'priority'].map((tag) =>
      symbols.formula(childOf(source, tag)),
    );
    const assignments = trigger && readAssignments(source, symbols);
    if (!assignments?.size) {
      idle.push(`line ${source.lineNumber}`);
      return [];
    }
    if (delay && (attribute(source, 'timeUnits') ?? 'time') !== 'time')
      refuse(source, `The ${describe(source)} cannot be imported: its delay has timeUnits of its own.`);
    for (const target of assignments.keys()) {
      if (flag(target.source, 'constant') && !target.isSetByEvent) overruled.push(target.name);
      if (target.kind === 'stoichiometry') target.initial ??= givenValue(target.source, 'stoichiometry');
      target.isSetByEvent = true;
    }
    const { value: condition, source: options } = trigger as Formula;
    return [
      {
        source,
        comment: joinComments(oneLine(attribute(source, 'id') ?? '', ID_LENGTH), commentOf(source)),
        condition,
        delay: delay?.value.kind === 'number' && delay.value.value === 0 ? undefined : delay?.value,
        priority: priority?.value,
        initialValue: holds(options, 'initialValue'),
        persistent: holds(options, 'persistent'),
        useValuesFromTriggerTime: holds(source, 'useValuesFromTriggerTime'),
        assignments,
      },
    ];
  });
  const notes = [
    ...noteOn('Events with no trigger or no assignment have no effect', idle),
    ...noteOn('These are marked constant, but events set them', overruled),
  ];
  return { events, notes };
}

function readAssignments(event: Element, symbols: Symbols): NetworkEvent['assignments'] {
  const assignments: NetworkEvent['assignments'] = new Map();
  for (const assignment of itemsOf(event, 'listOfEventAssignments')) {
    const target = symbols.find(attribute(assignment, 'variable'), assignment);
    const formula = symbols.formula(assignment);
    if (!formula) continue;
    if (target.assigned || target.kind === 'reaction')
      refuse(assignment, `An event cannot set the ${describe(target.source)}, which follows a formula.`);
    if (assignments.has(target))
      refuse(assignment, `The ${describe(event)} sets the ${describe(target.source)} twice.`);
    assignments.set(target, formula.value);
  }
  return assignments;
}
