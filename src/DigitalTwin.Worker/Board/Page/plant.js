import { day, hour, when, whenWithin } from './dates.js';
import { h } from './dom.js';
import { NONE, ago, count, due, duration, measure, money, number, percent } from './format.js';
import { address, badge, empty, perDay, reasonOf, searchBox, stateOf, tile } from './parts.js';

export const PAGE_SIZE = 50;

export function plantView(data, place) {
  if (data.totals.machines === 0) {
    return h('section.card', empty('No machines yet',
      h('p', 'A machine appears here when a source first hears from it, or when it is added under ', h('code', 'Machines'), ' in the configuration file.'),
      h('p', 'To see what arrives at the broker, run ', h('code', 'digitaltwin listen'), '.')));
  }
  return h('div.stack', { id: 'plant' },
    h('h1.unseen', 'Plant'),
    totals(data.totals),
    h('section.card.list', toolbar(data.totals, place), data.machines.length ? list(data) : noMatch(place), pager(data, place)));
}

function totals(all) {
  const needs = [[all.failed, 'failed'], [all.maintenanceDue, 'PM due'], [all.checks, 'to check']].filter(([amount]) => amount);
  const calm = all.waiting ? `${number(all.waiting)} waiting for data` : 'All can keep running';
  const covering = amount => amount === all.machines ? '' : ` (${count(amount, 'machine')})`;
  const summed = (amount, machines) => machines ? perDay(amount) : NONE;
  const nextTime = ({ maintenanceDueAt: at, maintenanceDueIn, timeUnit }) =>
    at ? [day(at), h('small', ` ${hour(at)}`)] : [h('small', 'in '), duration(maintenanceDueIn, timeUnit)];
  return h('dl.tiles',
    tile('Need attention', [number(all.attention), h('small', ` of ${number(all.machines)}`)],
      needs.map(([amount, need]) => `${number(amount)} ${need}`).join(' · ') || calm, all.failed ? 'bad' : all.attention ? 'due' : 'plain'),
    tile('Next maintenance', all.nextDue ? nextTime(all.nextDue) : NONE,
      all.nextDue ? h('a', { href: address({ machine: all.nextDue.machine }) }, all.nextDue.machine) : 'None is forecast'),
    tile('Forecast cost', summed(all.costPerDay, all.withCost), all.withCost ? `Following the advice${covering(all.withCost)}` : 'No forecast yet'),
    tile('Saving', summed(all.savingPerDay, all.withSaving),
      all.withSaving ? `Against today’s practice${covering(all.withSaving)}` : 'Needs a forecast, and today’s practice under Current',
      all.savingPerDay > 0 ? 'good' : 'plain'));
}

function toolbar(all, place) {
  const groups = [
    ['', 'All', all.machines],
    ['attention', 'Attention', all.attention],
    ['running', 'Running', all.machines - all.attention - all.waiting],
    ['waiting', 'Waiting', all.waiting],
  ];
  return h('div.toolbar',
    h('nav.groups', { 'aria-label': 'Show' }, groups.map(([show, label, amount]) =>
      h('a', { href: address({ show, search: place.search }), 'aria-current': show === place.show && 'true' }, label, h('span', number(amount))))),
    searchBox(place, 'Find a machine, type or policy'));
}

const noMatch = ({ show, search, page }) => empty(show === 'attention' && !search && page === 1 ? 'Nothing needs attention' : 'No machine matches',
  h('a.button', { href: '#' }, 'Show all machines'));

const list = data => h('table.machines',
  h('thead', h('tr',
    ['Machine', 'What to do, and why', 'Wear'].map(heading => h('th', { scope: 'col' }, heading)),
    ['Next lot', 'Maintenance', 'Life left', 'Saves a day', 'Last data'].map(heading => h('th.number', { scope: 'col' }, heading)))),
  h('tbody', data.machines.map(machine => row(machine, data))));

function row(machine, { now, answered }) {
  const state = stateOf(machine);
  const cell = (label, value, note) => h(value === NONE ? 'td.number.none' : 'td.number', { 'data-label': label }, value, note && h('small', note));
  const caveats = [
    ...answered.filter(job => job.machine === machine.machine).map(job => job.status === 'postponed' ? `Postponed until ${whenWithin(job.dueAt)}` : 'Accepted'),
    machine.confidence === 'prior' && 'Nothing learned yet',
    machine.warningCount && count(machine.warningCount, 'warning'),
  ];
  const life = machine.remainingLife;
  return h(`tr.${state.tone}`,
    h('th', { scope: 'row' }, h('a', { href: address({ machine: machine.machine }) }, machine.machine), h('small', machine.type ?? machine.policy)),
    h('td.advice',
      badge(state),
      caveats.filter(Boolean).map(caveat => h('span.tag', caveat)),
      h('p', reasonOf(machine)),
      machine.fault && h('p', machine.fault)),
    h(machine.wear == null ? 'td.none' : 'td', { 'data-label': 'Wear' }, machine.wear == null ? NONE : meter(machine)),
    cell('Next lot', number(machine.nextLot)),
    machine.maintenanceDueAt && machine.maintenanceDueIn > 0
      ? cell('Maintenance', when(machine.maintenanceDueAt), `${duration(machine.maintenanceDueIn, machine.timeUnit)} of running`)
      : cell('Maintenance', due(machine.maintenanceDueIn, machine.timeUnit)),
    cell('Life left', duration(life?.p50, machine.timeUnit), life?.p90 > 0 && `${number(life.p10)} to ${number(life.p90)}`),
    cell('Saves a day', money(machine.savingPerDay)),
    cell('Last data', ago(machine.lastHeard, now), machine.stale && 'Gateway offline'));
}

/** The way from new to failure, with a tick at the PM threshold. */
function meter({ wear, newLevel, pmThreshold, failureLevel, wearUnit }) {
  const share = level => Math.max(0, (level - newLevel) / (failureLevel - newLevel));
  const along = level => `${100 * Math.min(1, share(level))}%`;
  return [
    h('div.meter', { 'aria-hidden': 'true' }, h('span', { style: { width: along(wear) } }), h('i', { style: { left: along(pmThreshold) } })),
    h('small', wearUnit
      ? `${measure(wear, wearUnit)} · PM at ${number(pmThreshold)}`
      : `${percent(share(wear))} · PM at ${percent(share(pmThreshold))}`),
  ];
}

function pager(data, place) {
  const first = (place.page - 1) * PAGE_SIZE;
  const step = (label, by, isPossible) => h('a.button', { href: isPossible && address({ ...place, page: place.page + by }) }, label);
  return data.matching > PAGE_SIZE && data.machines.length > 0 && h('nav.pager', { 'aria-label': 'Pages' },
    h('span', `${number(first + 1)} to ${number(first + data.machines.length)} of ${number(data.matching)}, the most urgent first`),
    step('Previous', -1, first > 0),
    step('Next', 1, first + PAGE_SIZE < data.matching));
}
