// What a person can answer to a work order.

import { read } from './api.js';
import { DAY, fromWallTime, wallTime, whenWithin } from './dates.js';
import { h, patch } from './dom.js';
import { stampFields, stampOf, workField } from './entries.js';
import { money, percent } from './format.js';
import { field, openDialog, timeInput, timeOf, zoneHint } from './forms.js';
import { send } from './messages.js';
import { WORK, button, isPending, workOf } from './parts.js';
import { site } from './site.js';
import { attempt } from './toast.js';

const LONGEST_NOTE = 500;
const DELAYS = [['A day', 1], ['Three days', 3], ['A week', 7]];

const about = order => `${order.machine} · ${workOf(order)} · due ${whenWithin(order.dueAt)}`;

const noteField = (label, properties) => field(label, h('textarea', { name: 'note', rows: 2, maxlength: LONGEST_NOTE, ...properties }));

const answer = (order, status, fields, said) => send(order.machine, 'work-order', { order: order.id, status, ...fields }, said);

const accept = order => attempt(() => answer(order, 'accepted', {}, `Accepted the job on ${order.machine}.`));

/** A short wait can be priced below nothing, since the advice has to weigh a whole lot more. That is no reason to wait. */
const price = ({ cost, failureRisk: risk }) => h('dl',
  h('div', h('dt', 'Expected extra cost'), h('dd', cost > 0 ? money(cost) : 'None')),
  risk != null && h('div', h('dt', 'Risk of a failure'), h('dd', percent(risk))));

function postpone(order) {
  // Days are added on the plant's clocks, so the hour stays the same across a change to summer time.
  const start = wallTime(Math.max(...[site.now, order.dueAt].map(Date.parse)));
  const later = days => new Date(Date.parse(`${start}Z`) + days * DAY).toISOString().slice(0, 16);
  const quote = h('div.quote', { role: 'status' });
  const input = timeInput('until', { value: fromWallTime(later(1)), min: site.now, required: true, oninput: showCost });
  let request;

  async function showCost() {
    request?.abort();
    const mine = request = new AbortController();
    const asked = input.value;
    quote.classList.add('waiting');
    const reply = asked && await read(`api/work-orders/${encodeURIComponent(order.id)}/postponement`, { until: timeOf(asked) }, mine);
    if (mine !== request) return;
    quote.classList.remove('waiting');
    const instead = !asked ? 'Choose a time to see what waiting costs.' : reply ? reply.body.error : 'The worker does not answer.';
    patch(quote, reply?.body?.cost != null ? price(reply.body) : h('p', instead ?? 'The twin cannot put a cost on this wait.'));
  }

  openDialog({
    title: 'Postpone this job',
    about: about(order),
    fields: [
      field('Until', input, zoneHint()),
      h('div.actions.chips', DELAYS.map(([label, days]) => button(label, () => { input.value = later(days); showCost(); }))),
      quote,
      noteField('Note', { placeholder: 'Optional' }),
    ],
    action: 'Postpone',
    submit: ({ until, note }) =>
      answer(order, 'postponed', { until: timeOf(until), note }, `Postponed the job on ${order.machine} until ${whenWithin(timeOf(until))}.`),
  });
  showCost();
}

const dismiss = order => openDialog({
  title: 'Dismiss this job',
  about: about(order),
  fields: [noteField('Why is it not needed?', { required: true, autofocus: true }), h('p.note', 'It comes back only if the risk clearly grows.')],
  action: 'Dismiss',
  submit({ note }) {
    if (!note.trim()) throw new Error('Give a reason, for whoever looks at this machine next.');
    return answer(order, 'dismissed', { note }, `Dismissed the job on ${order.machine}.`);
  },
});

const finish = order => openDialog({
  title: 'Mark this job done',
  about: about(order),
  fields: [workField(order.takes.work, order.work), stampFields('Done at'), noteField('Note', { placeholder: 'Optional' })],
  action: 'Mark done',
  submit: values => answer(order, 'done', { kind: values.kind, note: values.note, ...stampOf(values) },
    `Done on ${order.machine}: ${WORK[values.kind].toLowerCase()}.`),
});

export const answerButtons = order => site.access.mayWrite && isPending(order) && h('div.actions',
  order.status !== 'accepted' && button('Accept', () => accept(order)),
  button('Postpone', () => postpone(order)),
  button('Dismiss', () => dismiss(order)),
  button('Done', () => finish(order), { icon: 'tick', isMain: true }));
