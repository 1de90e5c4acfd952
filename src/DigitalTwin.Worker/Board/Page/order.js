import { when, whenWithin } from './dates.js';
import { h } from './dom.js';
import { capital } from './format.js';
import { job } from './jobs.js';
import { STATUSES, card, icon, isPending, table, whoOf } from './parts.js';

export const orderView = ({ order }) => h('div.stack', { id: `order-${order.id}` },
  h('div.title', h('a.button', { href: '#view=jobs' }, icon('back'), 'Jobs'), h('h1', order.id)),
  h('section.card.list', h('ul.jobs', job(order))),
  card('History', !isPending(order) && `It was advised so: ${order.reason}`, table([
    ['When', step => h('time', when(step.at))],
    ['Status', step => [STATUSES[step.status].label, step.until && h('small', `Until ${whenWithin(step.until)}`), step.note && h('blockquote', step.note)]],
    ['Who', step => whoOf(step.by) === step.by ? step.by : capital(whoOf(step.by))],
  ], order.history.toReversed())));
