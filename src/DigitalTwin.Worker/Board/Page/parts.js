import { h } from './dom.js';
import { number } from './format.js';
import { site } from './site.js';

const RING = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18Z';
const ICONS = {
  check: `${RING}M8 12.5l3 3 5-6.5`,
  stop: 'M8.3 3h7.4L21 8.3v7.4L15.7 21H8.3L3 15.7V8.3ZM9 9l6 6m0-6-6 6',
  wrench: 'M20.5 7.5a5.5 5.5 0 0 1-7.3 6.3L7 20a2.1 2.1 0 0 1-3-3l6.2-6.2a5.5 5.5 0 0 1 6.3-7.3L13.5 7l.7 2.8 2.8.7Z',
  swap: 'M4 8h15m-4-4 4 4-4 4m5 4H5m4-4-4 4 4 4',
  warning: 'M12 3.5 22 20H2ZM12 10v4.5m0 2.6v.1',
  signal: 'M5 20v-3m5 3v-7m5 7v-3m5 3v-1M15 4l6 6m0-6-6 6',
  clock: `${RING}M12 7v5l3 2`,
  back: 'M14 6l-6 6 6 6',
  tick: 'M5 12.5l4.5 4.5L19 7',
  close: 'M6 6l12 12m0-12L6 18',
  ring: RING,
  skip: `${RING}M5.7 5.7l12.6 12.6`,
  undo: 'M9 14 4 9l5-5M4 9h10.5a5.5 5.5 0 0 1 0 11H11',
  gauge: 'M4.2 18a9 9 0 1 1 15.6 0M12 14l4-5',
  user: 'M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8ZM4.5 20.5a7.5 6 0 0 1 15 0',
  calendar: 'M4 6h16v14H4ZM4 11h16M8 3v4m8-4v4',
  download: 'M12 4v11m-5-4 5 5 5-5M5 20h14',
};

// Each state has a shape and a name as well as a colour.
const ACTIONS = {
  'corrective-maintenance': { label: 'Failed: repair now', tone: 'bad', icon: 'stop' },
  'preventive-maintenance': { label: 'PM due', tone: 'due', icon: 'wrench' },
  'replace-component': { label: 'Replace component', tone: 'due', icon: 'swap' },
  'check-process': { label: 'Check process', tone: 'check', icon: 'warning' },
  'check-sensor': { label: 'Check sensor', tone: 'check', icon: 'signal' },
  continue: { label: 'Keep running', tone: 'good', icon: 'check' },
};
const WAITING = { label: 'Waiting for data', tone: 'idle', icon: 'clock' };
const OUTDATED = { label: 'No new advice', tone: 'check', icon: 'warning' };

export const STATUSES = {
  open: { label: 'Open', tone: 'amber', icon: 'ring' },
  accepted: { label: 'Accepted', tone: 'accent', icon: 'user' },
  postponed: { label: 'Postponed', tone: 'check', icon: 'clock' },
  done: { label: 'Done', tone: 'good', icon: 'check' },
  dismissed: { label: 'Dismissed', tone: 'idle', icon: 'skip' },
  cancelled: { label: 'Cancelled', tone: 'idle', icon: 'undo' },
};

export const WORK = {
  preventive: 'Preventive maintenance',
  corrective: 'Corrective maintenance',
  replacement: 'Replacement',
  repair: 'Minimal repair',
  adjustment: 'Adjustment',
};

const SENDERS = new Map([['twin', 'the twin'], ['mqtt', 'a gateway']]);

export const whoOf = name => SENDERS.get(name) ?? name;

export const isPending = order => ['open', 'accepted', 'postponed'].includes(order.status);

export const workOf = ({ work, component }) => component ? `${WORK[work]} of ${component}` : WORK[work];

export const stateOf = machine => machine.fault && !machine.urgency ? OUTDATED : ACTIONS[machine.action] ?? WAITING;

export const reasonOf = machine => machine.reason
  ?? (machine.lastHeard ? 'Messages are arriving. The first advice comes with the first inspection or lot end.' : 'Nothing has arrived from this machine yet.');

export const icon = name => h('svg.icon', { viewBox: '0 0 24 24', 'aria-hidden': 'true' }, h('path', { d: ICONS[name] }));

export const badge = state => h(`span.badge.${state.tone}`, icon(state.icon), state.label);

export const button = (label, onclick, { icon: shape, isMain } = {}) =>
  h(isMain ? 'button.button.primary' : 'button.button', { type: 'button', onclick }, shape && icon(shape), label);

export const searchBox = (place, placeholder) =>
  h('input', { id: 'search', type: 'search', value: place.search, maxlength: 128, placeholder, 'aria-label': placeholder, autocomplete: 'off' });

/** A cost as the figure of a tile. */
export const perDay = amount => [number(amount), h('small', ` ${[site.currency, 'a day'].filter(Boolean).join(' ')}`)];

export const tile = (label, value, note, tone = 'plain') => h(`div.tile.${tone}`, h('dt', label), h('dd.figure', value), h('dd.note', note));

export const card = (title, note, ...body) => h('section.card', h('header', h('h2', title), note && h('p.note', note)), body);

export const notice = (tone, title, text) => h(`div.notice.${tone}`, icon('warning'), h('p', title && h('strong', title, ' '), text));

export const empty = (title, ...text) => h('div.empty', icon('clock'), h('h2', title), text);

/** Columns are [heading, cell of a row, whether it holds numbers]. */
export const table = (columns, rows, isChosen = () => false) => h('div.scroll', { tabindex: 0 }, h('table.data',
  h('thead', h('tr', columns.map(([heading, , isNumber]) => h(isNumber ? 'th.number' : 'th', { scope: 'col' }, heading)))),
  h('tbody', rows.map(row => h(isChosen(row) ? 'tr.chosen' : 'tr', columns.map(([, cell, isNumber]) => h(isNumber ? 'td.number' : 'td', cell(row))))))));

/** The address of a view. It is all in the fragment, so that the board works under any path of a reverse proxy. */
export const address = keys => `#${new URLSearchParams(Object.entries(keys).filter(([, value]) => value))}`;
