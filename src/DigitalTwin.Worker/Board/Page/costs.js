import { chart } from './chart.js';
import { count, duration, inMoney, inUnit, measure, money, number } from './format.js';
import { card } from './parts.js';

export function costCards({ costs, recommendation, timeUnit, wearUnit }) {
  if (!costs) return null;

  // The curves count the inspection interval of a machine that makes no lots as its lot.
  const hasLots = recommendation.inspectionInterval == null;
  const advised = hasLots ? recommendation : { ...recommendation, lotSize: recommendation.inspectionInterval };
  const { best, today } = costs;

  // The curves are for a plan that never changes, on steady wear. The advice may know better, and then says so.
  const isAdvised = !advised.rules && best.lotSize === advised.lotSize && number(best.pmThreshold) === number(advised.pmThreshold);
  const bestName = isAdvised ? 'Best' : 'Best fixed';
  const inspections = plan => plan.lotsPerInspection > 1 ? `, inspected every ${count(plan.lotsPerInspection, 'lot')}` : '';

  function cut(title, xLabel, points, field, rest) {
    const marked = [best, today].filter(Boolean).map(plan => plan.costPerDay);
    const all = [...marked, ...points.flatMap(point => [point.best, point.today]).filter(cost => cost != null)];
    const low = Math.min(...all);
    const high = Math.min(Math.max(...all), Math.max(...marked) + Math.max(0.25 * low, 0.6 * (Math.max(...marked) - low)));
    const margin = 0.22 * (high - low) || 0.05 * high || 1;
    const caveat = number(advised[field]) === number(best[field]) ? '' : ` The advice of ${number(advised[field])} also weighs this life so far.`;
    const cap = points.some(point => point.best == null) ? ' The solid line stops at the cap on failures.' : '';
    const note = `For a plan that never changes.${cap}${caveat}`;
    const todays = today ? ` Today’s ${number(today[field])} costs ${money(today.costPerDay)}.` : '';
    const through = plan => points.map(point => [point.at, point[plan]]);
    return card(title, note, chart({
      label: `${title}. The best is ${number(best[field])}, at ${money(best.costPerDay)} a day.${todays}`,
      xLabel,
      yLabel: inMoney('Cost a day'),
      height: 250,
      yRange: [low - margin, high + margin / 2],
      lines: [
        { name: rest(best) + inspections(best), colour: 'accent', style: 'solid', points: through('best') },
        today && { name: `${rest(today)}${inspections(today)}, as today`, colour: 'muted', style: 'dashed', points: through('today') },
      ].filter(Boolean),
      markers: [
        { name: `${bestName}: ${number(best[field])}`, colour: 'accent', shape: 'circle', x: best[field], y: best.costPerDay, isLabelBelow: true },
        today && { name: `Today: ${number(today[field])}`, colour: 'ink', shape: 'diamond', x: today[field], y: today.costPerDay },
      ].filter(Boolean),
    }));
  }

  const run = hasLots ? 'Lot size' : 'Inspection interval';
  const runs = plan => hasLots ? `Lots of ${number(plan.lotSize)}` : `Inspected every ${duration(plan.lotSize, timeUnit)}`;
  return [
    (hasLots || costs.byLotSize.length > 2)
      && cut(`Cost against ${run.toLowerCase()}`, run, costs.byLotSize, 'lotSize', plan => `PM at ${measure(plan.pmThreshold, wearUnit)}`),
    cut('Cost against PM threshold', inUnit('PM threshold', wearUnit), costs.byThreshold, 'pmThreshold', runs),
  ];
}
