import { when, whenWithin } from './dates.js';
import { h } from './dom.js';
import { capital, exact, words } from './format.js';
import { openDialog } from './forms.js';
import { withdraw } from './messages.js';
import { STATUSES, WORK, button, card, workOf } from './parts.js';
import { site } from './site.js';

/** Every message may have these, and they are shown apart from what it says. */
const COMMON = ['time', 'id', 'operatingHours', 'by'];

const valueOf = value => Array.isArray(value) ? value.map(valueOf).join(', ')
  : typeof value === 'number' ? exact(value) : typeof value === 'boolean' ? (value ? 'yes' : 'no') : value;

const listed = fields => Object.entries(fields).filter(([name]) => !COMMON.includes(name))
  .map(([name, value]) => `${words(name).toLowerCase()} ${valueOf(value)}`).join(', ');

/** What a message says, in a few words. */
function said({ kind, fields }, data) {
  switch (kind) {
    case 'wear':
      return fields.value == null ? 'Reading without a value' : `Reading of ${exact(fields.value, data.wearUnit)}`;
    case 'maintenance':
      return workOf({ work: fields.kind, component: fields.component });
    case 'work-order':
      return [
        `Job ${STATUSES[fields.status]?.label.toLowerCase() ?? 'changed'}`,
        fields.until && ` until ${whenWithin(fields.until)}`,
        fields.kind && `: ${WORK[fields.kind].toLowerCase()}`,
      ].filter(Boolean).join('');
    case 'withdraw': {
      const target = data.log.find(other => [other.id, other.target].includes(fields.target));
      return `Took back: ${target && target.kind !== kind ? said(target, data) : fields.target}`;
    }
    default:
      return [capital(kind), listed(fields)].filter(Boolean).join(': ');
  }
}

/** It asks first, since new messages move the rows under a finger. */
const undo = (message, data) => openDialog({
  title: 'Take this back?',
  about: `${data.machine} · ${when(message.time)}`,
  fields: [h('blockquote', said(message, data)), h('p.note', 'The twin becomes what it would have been without it, and advises again.')],
  action: 'Take it back',
  submit: () => withdraw(data.machine, message.target),
});

function entry(message, data) {
  const { fields } = message;
  const facts = [fields.operatingHours != null && `Hour meter ${exact(fields.operatingHours)}`, fields.order, message.id];
  return h(message.canWithdraw ? 'li' : 'li.void', { id: `message-${message.target}` },
    h('time', { datetime: message.time }, when(message.time)),
    h('div',
      h('p', h('span.said', said(message, data)), message.withdrawn && h('span.tag', 'Taken back'), message.refused && h('span.tag', 'Refused')),
      fields.note && h('blockquote', fields.note),
      message.outcome && h('small', message.outcome),
      h('small', facts.filter(Boolean).join(' · '))),
    h('bdi.who', message.by ?? 'Gateway'),
    site.access.mayWrite && message.canWithdraw && button('Undo', () => undo(message, data), { icon: 'undo' }));
}

export const logCard = data => data.log.length > 0 && h('div.wide', { id: 'log' },
  card('Log', 'The latest messages, the last to arrive first.',
    h('ul.log', { tabindex: 0 }, data.log.map(message => entry(message, data)))));
