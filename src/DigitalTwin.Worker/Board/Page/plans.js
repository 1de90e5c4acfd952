import { chart } from './chart.js';
import { capital, count, due, duration, inMoney, inUnit, number } from './format.js';
import { card, table } from './parts.js';

/** A card for each kind of plan that the recommendation holds, whichever policy gave it. */
export function planCards({ recommendation: advised, timeUnit: unit }) {
  return [
    advised.plan?.length > 0 && steps(advised.plan, unit),
    advised.rules?.length > 0 && rules(advised),
    advised.rates?.length > 0 && output(advised),
    advised.lots?.length > 0 && cycle(advised, unit),
    advised.products?.[0]?.pmThreshold != null && rotation(advised, unit),
    advised.front?.length > 0 && front(advised.front),
    advised.components?.length > 0 && components(advised, unit),
  ];
}

const steps = (plan, unit) => card('The plan', `The next ${count(plan.length, 'step')}, in order.`, table([
  ['Due in', step => due(step.dueIn, unit)],
  ['Work', step => capital(step.work)],
  ['Item', step => step.item],
  plan.some(step => step.quantity != null) && ['Quantity', step => number(step.quantity), true],
].filter(Boolean), plan, step => step.dueIn <= 0));

function rules({ rules, wear, newLevel, failureLevel, wearUnit }) {
  const direction = Math.sign(failureLevel - newLevel);
  const inForce = rules.findLast(rule => direction * (wear - rule.fromWear) >= 0) ?? rules[0];
  return card('Rules by wear', 'The marked row holds the wear now. Where the advice above differs, follow it: it knows more of this life.', table([
    [inUnit('Wear found', wearUnit), rule => `${number(rule.fromWear)} to ${number(rule.toWear)}`],
    ['Then', rule => rule.lotSize == null ? 'Do a PM' : `Make ${count(rule.lotsPerInspection, 'lot')} of ${number(rule.lotSize)}, and inspect`],
  ], rules, rule => rule === inForce));
}

function output({ rates, stocks, plan = [] }) {
  const byPeriod = values => values.map((value, period) => [period, value]);
  const periodOf = pm => plan.filter(step => step.quantity != null && step.dueIn < pm.dueIn).length;
  return card('Output and stock', 'As planned for each period ahead.', chart({
    label: `Planned output and stock over ${count(rates.length, 'period')}.`,
    xLabel: 'Periods from now',
    yLabel: 'Quantity',
    height: 350,
    yRange: [Math.min(0, ...stocks), 1.1 * Math.max(...rates, ...stocks) || 1],
    lines: [
      { name: 'Output', colour: 'accent', style: 'solid', points: byPeriod(rates) },
      { name: 'Stock at the end', colour: 'muted', style: 'dashed', points: byPeriod(stocks) },
    ],
    events: plan.filter(step => step.work === 'PM').map(pm => ({ name: 'PM', x: periodOf(pm) })).filter(event => event.x < rates.length),
  }));
}

function cycle({ lots, cycleLength, nextProduct }, unit) {
  return card('The cycle', `One round of all products takes ${duration(cycleLength, unit)}. The marked one is next.`, table([
    ['Product', lot => lot.name],
    ['PM after it', lot => lot.pmAfter ? 'Yes' : 'No'],
    ['Lot', lot => number(lot.lotSize), true],
    ['Runs for', lot => duration(lot.runningTime, unit), true],
  ], lots, lot => lot.name === nextProduct));
}

function rotation({ products, cycleTime, nextProduct, wearUnit }, unit) {
  return card('The cycle', `One round of all products takes ${duration(cycleTime, unit)}. The marked one is next.`, table([
    ['Product', product => product.name],
    ['Lot', product => number(product.lotSize), true],
    [inUnit('PM first from a wear of', wearUnit), product => number(product.pmThreshold), true],
  ], products, product => product.name === nextProduct));
}

function front(plans) {
  const chosen = plans.find(plan => plan.chosen);
  const points = plans.map(plan => [plan.totalCost, plan.profit]).sort(([one], [other]) => one - other);
  return card('Cost against profit', 'No other plan is both cheaper and more profitable than one of these.', chart({
    label: `The ${count(plans.length, 'plan')} that no other beats on both cost and profit.`,
    xLabel: inMoney('Total cost'),
    yLabel: inMoney('Profit'),
    height: 260,
    xMargin: 0.08,
    lines: [{ name: 'Profit', key: 'A plan', colour: 'ink', style: 'dots', points }],
    markers: chosen ? [{ name: 'Advised', colour: 'accent', shape: 'circle', x: chosen.totalCost, y: chosen.profit }] : [],
  }));
}

function components({ components, schedule = [] }, unit) {
  const nextStop = component => schedule.find(stop => stop.name === component.name);
  return card('Components', 'The advised plan for each.', table([
    ['Component', component => component.name],
    ['Age', component => duration(nextStop(component)?.age, unit), true],
    ['Serviced at', component => duration(component.criticalAge, unit), true],
    ['PMs in a life', component => number(component.intervals - 1), true],
    ['Replace in', component => due(nextStop(component)?.replacementIn, unit), true],
  ], components));
}
