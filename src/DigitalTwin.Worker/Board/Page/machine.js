import { costCards } from './costs.js';
import { clock, day, hour } from './dates.js';
import { h } from './dom.js';
import { entryButtons } from './entries.js';
import { estimateCards } from './estimates.js';
import { ago, capital, due, duration, inMoney, measure, money, number, percent, words } from './format.js';
import { jobList } from './jobs.js';
import { logCard } from './log.js';
import { card, empty, icon, notice, perDay, reasonOf, stateOf, table, tile } from './parts.js';
import { planCards } from './plans.js';
import { wearCard } from './wear.js';

const MOST_EVENTS = 8;
const CONFIDENCE = { prior: 'Nothing learned yet', learning: 'Still learning', settled: 'Estimates have settled' };

export function machineView(data) {
  const facts = [data.policy, data.type, CONFIDENCE[data.confidence], `Last data: ${ago(data.lastHeard, data.now).toLowerCase()}`];
  return h('div.stack', { id: `machine-${data.machine}` },
    h('div.title',
      h('a.button', { href: '#' }, icon('back'), 'Plant'),
      h('h1', data.machine),
      h('p', facts.filter(Boolean).map(fact => h('span.tag', fact))),
      entryButtons(data)),
    data.waiting || !data.recommendation ? [waiting(data), logCard(data)] : [
      advice(data),
      jobList('Jobs', { ...data.jobs, orders: data.jobs.orders.map(withoutReason) }),
      figures(data),
      h('div.cards', { id: 'cards' }, wearCard(data), logCard(data), costCards(data), planCards(data), forecastCard(data), estimateCards(data), eventCard(data)),
    ]);
}

/** The advice just above gives the reason as it is now. */
const withoutReason = order => ({ ...order, reason: null });

const waiting = data => h('section.card', empty('Waiting for data',
  h('p', data.fault ?? reasonOf(data)),
  h('p', 'It listens on ', h('code', `${data.inputPrefix}/${data.machine}/…`), ' and on the configured sources. ',
    'To see what arrives, run ', h('code', 'digitaltwin listen'), '.')));

function advice(data) {
  const state = stateOf(data);
  return h(`section.verdict.${state.tone}`,
    h('div.headline', icon(state.icon), h('div', h('h2', state.label), h('p', data.reason))),
    data.fault && notice('bad', null, data.fault),
    data.recommendation.warnings.map(warning => notice('idle', null, warning.message)));
}

function lotNote({ nextProduct, lotsPerInspection, stock }) {
  if (nextProduct != null) return nextProduct;
  if (lotsPerInspection != null) return lotsPerInspection > 1 ? `Inspect after ${lotsPerInspection} lots` : 'Then inspect';
  return stock != null && `With ${number(stock)} in stock`;
}

function figures(data) {
  const { recommendation: advised, timeUnit: unit, remainingLife: life } = data;
  const wearNote = data.maintenanceDueIn === 0
    ? `Wear is ${measure(data.wear, data.wearUnit)}`
    : `At a wear of ${measure(data.pmThreshold, data.wearUnit)}`;
  const dueNote = advised.component ?? (data.wear != null && wearNote);
  const dueAt = data.maintenanceDueIn > 0 && data.maintenanceDueAt;
  const lifeNote = life?.p90 > 0 ? `80% range: ${number(life.p10)} to ${duration(life.p90, unit)}` : 'Past the failure level';
  const riskNote = advised.action.endsWith('maintenance') ? 'If it runs on to the next inspection' : 'By the next inspection';
  return h('dl.tiles.many',
    data.nextLot != null && tile(advised.period == null ? 'Next lot' : 'Output this period', number(data.nextLot), lotNote(advised)),
    advised.inspectionInterval != null && tile('Next inspection', duration(advised.inspectionInterval, unit), 'Of running time'),
    dueAt
      ? tile('Maintenance', day(dueAt), [h('div', `${hour(dueAt)}, after ${duration(data.maintenanceDueIn, unit)} of running`), dueNote])
      : tile('Maintenance', due(data.maintenanceDueIn, unit), dueNote),
    life && tile('Life left', duration(life.p50, unit), lifeNote),
    advised.failureRisk != null && tile('Failure risk', percent(advised.failureRisk), riskNote),
    advised.availability != null && tile('Availability', `${(100 * advised.availability).toFixed(1)}%`, 'Under this plan'),
    advised.serviceLevel != null && tile('Service level', percent(advised.serviceLevel), 'In the plan’s worst period'),
    data.costPerDay != null && tile('Forecast cost', perDay(data.costPerDay), 'From today’s state'),
    data.savingPerDay != null
      && tile('Saving', perDay(data.savingPerDay), 'Against today’s practice', data.savingPerDay > 0 ? 'good' : 'plain'));
}

function forecastCard({ forecast, timeUnit }) {
  if (!forecast) return null;
  const parts = Object.entries(forecast.costBreakdown).filter(([, cost]) => cost > 0).sort(([, one], [, other]) => other - one);
  const { mean, p10, p90 } = forecast.cost;
  const range = `an 80% range of ${number(p10)} to ${money(p90)}`;
  return card('Cost forecast', `${money(mean)} over the next ${duration(forecast.horizon, timeUnit)}, with ${range}.`, table([
    ['Part', ([name]) => words(name)],
    ['Share', ([, cost]) => h('div.share', h('span', { style: { width: `${75 * cost / parts[0][1]}%` } }), percent(cost / mean))],
    [inMoney('Cost'), ([, cost]) => number(cost), true],
  ], parts));
}

const eventCard = ({ marks }) => marks.length > 0 && card('Recent events', null, table([
  ['When', mark => h('time', clock(mark.time))],
  ['What', mark => capital(mark.text)],
], marks.slice(-MOST_EVENTS).reverse()));
