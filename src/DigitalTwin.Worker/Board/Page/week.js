import { DAY, day, fromWallTime, hour, wallTime, when, whenWithin } from './dates.js';
import { h } from './dom.js';
import { count, inMoney, money, number } from './format.js';
import { address, empty, notice, table, tile, workOf } from './parts.js';
import { site } from './site.js';

const HOUR = DAY / 24;

/** More would make a day unreadable. The calendar feed and the API have them all. */
const MOST_IN_A_DAY = 12;
const MOST_UNFIT = 50;

const CAUSES = {
  'before-break': 'Before a break',
  'before-rush': 'Before busy days',
  'crew-away': 'Late: crew away',
  'crew-full': 'Late: crew full',
  'shared-stop': 'Shares a stop',
  'dear-stop': 'Waits for the line',
  agreed: 'As agreed',
};

/** Seven days of the plant's calendar. One has 23 or 25 hours when the clocks change. */
function daysOf(page) {
  const today = Date.parse(wallTime(site.now).slice(0, 10));
  const midnight = ahead => Date.parse(fromWallTime(new Date(today + ahead * DAY).toISOString().slice(0, 16)));
  return Array.from({ length: 7 }, (_, index) => ({ start: midnight(7 * (page - 1) + index), end: midnight(7 * (page - 1) + index + 1) }));
}

const startsIn = (period, { start }) => Date.parse(start) >= period.start && Date.parse(start) < period.end;

const hoursIn = (period, items) => items.reduce(
  (sum, { start, end }) => sum + Math.max(0, Math.min(period.end, Date.parse(end)) - Math.max(period.start, Date.parse(start))) / HOUR, 0);

const span = ({ start, end }) => start === end ? hour(start) : `${hour(start)}–${hour(end)}`;

export function weekView({ schedule, lines, whyNone }, place) {
  if (!schedule) return h('div.stack', { id: 'week' }, h('div.title', h('h1', 'Week')), h('section.card', empty('No schedule', h('p', whyNone))));
  const days = daysOf(place.page);
  const week = { start: days[0].start, end: days[6].end };
  const jobs = schedule.jobs.filter(job => startsIn(week, job));
  const ahead = { start: Math.max(week.start, Date.parse(schedule.time)), end: week.end };
  const hours = schedule.crews.reduce((sum, crew) => sum + crew.size * hoursIn(week, crew.shifts), 0);
  const keenest = schedule.crews.filter(crew => crew.hourWorth > 0).sort((one, other) => other.hourWorth - one.hourWorth)[0];
  const { overload, callOuts } = schedule;
  const turn = (label, page, exists) => h('a.button', { href: exists && address({ view: 'week', page: page > 1 && page }) }, label);
  return h('div.stack', { id: 'week' },
    h('div.title',
      h('h1', 'Week'),
      h('p.note', `${day(week.start)} to ${day(days[6].start)}, as planned at ${hour(schedule.time)}`),
      h('div.actions', turn('Earlier', place.page - 1, place.page > 1), turn('Later', place.page + 1, week.end < Date.parse(schedule.until)))),
    h('dl.tiles',
      tile('Jobs', number(jobs.length), `${number(jobs.filter(job => job.firm).length)} firm, the others pencilled in`),
      schedule.crews.length > 0 && [
        tile('Crew hours booked', number(hoursIn(ahead, jobs.filter(job => job.crew))), `Of ${count(hours, 'hour')}`),
        tile('Do not fit', number(overload.length),
          overload.length ? `At an expected ${money(overload.reduce((sum, job) => sum + job.cost, 0))}` : 'Every job has room', overload.length ? 'bad' : 'good'),
        tile('One more crew hour', keenest ? money(keenest.hourWorth) : money(0),
          keenest ? ['For ', h('bdi', keenest.name), `, ${whenWithin(keenest.hourWorthAt)}`] : 'No job is turned away'),
      ]),
    (schedule.warnings.length > 0 || callOuts.length > 0) && h('section.card.notices',
      callOuts.length > 0 && notice('bad', 'Call-out:', `${callOuts.join(', ')} ${callOuts.length > 1 ? 'have' : 'has'} failed, and cannot wait for the schedule.`),
      schedule.warnings.map(warning => notice('due', null, warning.message))),
    grid('By crew', 'crews', days, schedule.until, schedule.crews.map(crew => crewRow(crew, jobs))),
    grid('By line', 'lines', days, schedule.until, lines.map(line => lineRow(line, schedule.stops, jobs))),
    overload.length > 0 && h('section.card', { id: 'unfit' },
      h('header', h('h2', 'Jobs that do not fit'), h('p.note', 'The dearest first.')),
      table([
        ['Machine', job => h('a', { href: address({ machine: job.machine }) }, job.machine)],
        ['Work', workOf],
        ['Crew', job => job.crew],
        ['Wanted', job => when(job.wanted)],
        ['Scheduled', job => job.start ? when(job.start) : 'No room'],
        [inMoney('Cost of waiting'), job => number(job.cost), true],
      ], overload.slice(0, MOST_UNFIT))));
}

function crewRow(crew, jobs) {
  const own = jobs.filter(job => job.crew === crew.name);
  return {
    name: crew.name,
    note: `${count(crew.size, 'job')} at a time`,
    cell: today => {
      const open = { ...today, start: Math.max(today.start, Date.parse(crew.shifts[0]?.start ?? 0)) };
      const [hours, booked] = [crew.size * hoursIn(today, crew.shifts), hoursIn(open, own)];
      return {
        isOff: hours === 0,
        head: hours > 0 && h('p.load', h('meter', { value: booked, max: hours, 'aria-label': 'Hours booked' }), `${number(booked)} of ${number(hours)} h`),
        items: own.filter(job => startsIn(today, job)).map(jobChip),
      };
    },
  };
}

function lineRow(line, stops, jobs) {
  const isFirm = stop => jobs.some(job => job.firm && job.line === line.name && job.start >= stop.start && job.start <= stop.end);
  return {
    name: line.name,
    note: `${money(line.stopCost)} a stop`,
    cell: today => ({
      items: stops.filter(stop => stop.line === line.name && startsIn(today, stop)).map(stop => h(`li.chip${isFirm(stop) ? '.firm' : ''}`,
        h('time', { datetime: stop.start }, span(stop)),
        stop.machines.map(machine => h('a', { href: address({ machine }) }, machine)),
        stop.machines.length > 1 && h('small', `One stop for ${stop.machines.length}`))),
    }),
  };
}

const jobChip = job => h(`li.chip${job.firm ? '.firm' : ''}${job.cause === 'crew-full' ? '.late' : ''}`, { title: workOf(job) },
  h('time', { datetime: job.start }, span(job), h('span.unseen', job.firm ? ', firm' : ', pencilled in')),
  h('a', { href: address(job.order ? { order: job.order } : { machine: job.machine }) }, job.machine),
  job.component && h('span', `${job.work === 'replacement' ? 'Replace' : 'PM on'} ${job.component}`),
  (job.firm || job.cause === 'shared-stop') && CAUSES[job.cause] && h('small', CAUSES[job.cause]));

const grid = (title, id, days, until, rows) => rows.length > 0 && h('section.card.list', { id },
  h('header.toolbar', h('h2', title), h('p.key.note', h('span.chip.firm', 'Firm'), h('span.chip', 'Pencilled in'))),
  h('table.week',
    h('thead', h('tr', h('td'), days.map(today => h('th', { scope: 'col' }, day(today.start))))),
    h('tbody', rows.map(row => h('tr',
      h('th', { scope: 'row' }, row.name, h('small', row.note)),
      days.map(today => dayCell(row.cell(today), today, today.start >= Date.parse(until))))))));

const dayCell = ({ isOff, head, items }, today, isBeyond) => h(`td${isOff || isBeyond ? '.off' : ''}${items.length ? '' : '.bare'}`,
  h('h3', day(today.start)),
  head || ((isOff || isBeyond) && h('p.load', isBeyond ? 'Not planned yet' : 'Off')),
  items.length > 0 && h('ul', items.slice(0, MOST_IN_A_DAY)),
  items.length > MOST_IN_A_DAY && h('p.note', `and ${number(items.length - MOST_IN_A_DAY)} more`));
