// The forms for what a person finds or does at a machine.

import { MINUTE } from './dates.js';
import { h, patch } from './dom.js';
import { exact, inUnit, measure } from './format.js';
import { choice, field, numberInput, numberOf, openDialog, timeInput, timeOf, zoneHint } from './forms.js';
import { send } from './messages.js';
import { WORK, button } from './parts.js';
import { site } from './site.js';

/** How far ahead of the worker's present a typed time may be: a wristwatch's error, and the time that the form is open. */
const LEEWAY = 15 * MINUTE;

function meterHint(log) {
  const last = log.find(message => message.canWithdraw && message.fields.operatingHours != null);
  return last ? `It last read ${exact(last.fields.operatingHours).replaceAll(',', '')}.` : 'The machine’s own, in hours.';
}

/** The fields that every report has. Both may be left blank. */
export const stampFields = (label, log = []) => h('div.pair',
  field('Hour meter', numberInput('operatingHours', { placeholder: 'Optional' }), meterHint(log)),
  field(label, timeInput('time', { max: site.followsEvents ? undefined : Date.parse(site.now) + LEEWAY }), `Blank means now. ${zoneHint()}`));

export const stampOf = values => ({ operatingHours: numberOf(values.operatingHours), time: timeOf(values.time) });

export const workField = (kinds, chosen) => field('What was done', choice('kind', kinds.map(kind => [kind, WORK[kind]]), chosen));

/** Warns of a likely slip while it is typed, but takes it: the machine may really have failed. */
function readingHint(text, { wear, newLevel, failureLevel, wearUnit }) {
  const share = (Number(text.replace(',', '.')) - newLevel) / (failureLevel - newLevel);
  if (text.trim() && share >= 1) return h('span.caution', `That is past the failure level of ${measure(failureLevel, wearUnit)}. Is it right?`);
  return wear != null && `Wear stands at ${measure(wear, wearUnit)}, and the machine fails at ${measure(failureLevel, wearUnit)}.`;
}

function enterReading(data) {
  const hint = h('span', readingHint('', data));
  const input = numberInput('value', { required: true, autofocus: true, oninput: () => patch(hint, readingHint(input.value, data)) });
  openDialog({
    title: 'Enter a reading',
    about: data.machine,
    fields: [field(inUnit('Reading', data.wearUnit), input, hint), stampFields('Read at', data.log)],
    action: 'Save reading',
    submit(values) {
      const value = numberOf(values.value);
      return send(data.machine, 'wear', { value, ...stampOf(values) }, `Saved a reading of ${exact(value, data.wearUnit)} for ${data.machine}.`);
    },
  });
}

function recordMaintenance({ machine, takes, log }) {
  const components = takes.components.map(name => [name, name]);
  openDialog({
    title: 'Record maintenance',
    about: machine,
    fields: [
      workField(takes.work, 'preventive'),
      components.length > 0 && field('Component', choice('component', components.length > 1 ? [['', 'Choose one'], ...components] : components)),
      stampFields('Done at', log),
    ],
    action: 'Save maintenance',
    submit: values => send(machine, 'maintenance', { kind: values.kind, component: values.component, ...stampOf(values) },
      `Recorded for ${machine}: ${WORK[values.kind].toLowerCase()}.`),
  });
}

export const entryButtons = data => site.access.mayWrite && h('div.actions',
  data.takes.readings && button('Enter a reading', () => enterReading(data), { icon: 'gauge', isMain: true }),
  button('Record maintenance', () => recordMaintenance(data), { icon: 'wrench' }));
