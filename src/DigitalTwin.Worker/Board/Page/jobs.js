import { whyNoButtons } from './account.js';
import { answerButtons } from './answers.js';
import { day, hour, whenWithin } from './dates.js';
import { h } from './dom.js';
import { count, money, number, percent } from './format.js';
import { field, openDialog } from './forms.js';
import { STATUSES, address, badge, empty, icon, isPending, searchBox, tile, whoOf, workOf } from './parts.js';
import { site } from './site.js';

const FEED = 'api/work-orders.ics';

/** A file that is imported goes out of date, so the address to subscribe to is offered first. */
function offerFeed(event) {
  event.preventDefault();
  const feed = `${new URL(FEED, location.href)}${site.access.loginToRead ? '?token=' : ''}`;
  openDialog({
    title: 'Jobs in your calendar',
    about: 'Subscribe to this address in a calendar program, and each job moves there when it moves here.',
    fields: field('Address', h('input', { readonly: true, value: feed, onfocus: focus => focus.target.select() }),
      site.access.loginToRead && 'A calendar cannot sign in, so end the address with a read-only token.'),
    action: 'Download once',
    submit: () => location.assign(FEED),
  });
}

export function jobsView({ totals, jobsToday, today, later, closed }, place) {
  const none = place.search ? 'No job matches' : 'Nothing is due today';
  return h('div.stack', { id: 'jobs' },
    h('div.title',
      h('h1', 'Jobs'),
      searchBox(place, 'Find a machine or an order'),
      h('div.actions',
        h('a.button', { href: FEED, onclick: offerFeed }, icon('calendar'), 'Calendar'),
        h('a.button', { href: 'api/work-orders.csv' }, icon('download'), 'CSV'))),
    h('dl.tiles',
      tile('Due today', number(jobsToday), totals.overdue ? `${number(totals.overdue)} from earlier days` : 'None from earlier days',
        totals.overdue ? 'bad' : jobsToday ? 'due' : 'plain'),
      tile('Awaiting an answer', number(totals.unanswered), `Of ${count(totals.pending, 'job')} to do`),
      tile('Postponed', number(totals.postponed), totals.postponementCost > 0 ? `At an expected ${money(totals.postponementCost)}` : 'Jobs that are put off'),
      tile('Done', `${number(totals.done)}${totals.hasMoreDone ? '+' : ''}`, 'In the last seven days', totals.done ? 'good' : 'plain')),
    jobList('Today', today, today.matching > 0 && whyNoButtons())
      || h('section.card', empty(none, !place.search && h('p', 'A job opens here when a twin advises maintenance.'))),
    jobList('Coming up', later),
    jobList('Closed in the last seven days', closed));
}

export const jobList = (title, { matching, orders }, note) => matching > 0 && h('section.card.list', { id: `list-${title.split(' ')[0].toLowerCase()}` },
  h('header.toolbar', h('h2', title, h('span.amount', number(matching))), note && h('p.note', note)),
  h('ul.jobs', orders.map(job)),
  matching > orders.length && h('p.pager', `These are the first ${number(orders.length)}. Search for the others, or take the CSV.`));

export function job(order) {
  const isFailure = isPending(order) && order.work === 'corrective';
  const tone = !isPending(order) ? 'closed' : order.isOverdue || isFailure ? 'bad' : order.isToday ? 'due' : 'later';
  const risk = order.postponementRisk == null ? '' : `, with a ${percent(order.postponementRisk)} risk of a failure`;
  const wait = isPending(order) && order.postponementCost != null
    && `Waiting is expected to cost ${order.postponementCost > 0 ? money(order.postponementCost) : 'nothing'}${risk}.`;
  const time = order.doneAt ?? order.dueAt;
  return h(`li.job.${tone}`, { id: `job-${order.id}` },
    h('time.date', { datetime: time }, h('strong', day(time)), hour(time), order.isOverdue && h('em', 'Overdue')),
    h('div.what',
      h('h3', h('a', { href: address({ machine: order.machine }) }, order.machine), h('span', workOf(order)), badge(STATUSES[order.status])),
      isPending(order) && order.reason && h('p', order.reason),
      wait && h('p.wait', wait),
      order.note && h('blockquote', order.note),
      h('p.note', h('a', { href: address({ order: order.id }) }, order.id), ' · ', changeOf(order))),
    answerButtons(order));
}

const changeOf = order => order.status === 'open'
  ? `Opened ${whenWithin(order.openedAt)}`
  : [`${STATUSES[order.status].label} by `, h('bdi', whoOf(order.changedBy)), `, ${whenWithin(order.changedAt)}`];
