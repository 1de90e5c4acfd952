import { chart } from './chart.js';
import { h } from './dom.js';
import { inUnit, measure } from './format.js';
import { card } from './parts.js';

const RENEWALS = { preventive: 'PM', corrective: 'Repair', replacement: 'Replaced', 'inferred-renewal': 'Inferred PM' };

export function wearCard(data) {
  if (data.wear == null) return null;
  const { fan = [], newLevel, failureLevel, pmThreshold } = data;
  const level = value => measure(value, data.wearUnit);
  const learned = data.estimate?.learnedFailureLevel;

  // A few lives, so that the forecast is not squeezed into a corner.
  const renewals = data.marks.filter(mark => mark.kind in RENEWALS);
  const start = renewals.at(innerWidth < 700 ? -2 : -4)?.runningTime ?? -Infinity;
  const trail = data.trail.slice(Math.max(0, data.trail.findIndex(point => point.runningTime >= start)));
  const along = (points, field) => points.map(point => [point.runningTime, point[field]]);
  const note = fan.length
    ? 'The forecast is of the readings to come if no maintenance is done.'
    : 'There is no forecast until the readings show how fast it wears.';
  if (trail.length + fan.length === 0) return h('div.wide', card('Wear', note));

  // A wild reading must not flatten the rest, so the scale follows the filtered wear.
  const levels = [newLevel, failureLevel, ...trail.map(point => point.wear)];
  const [low, high] = [Math.min(...levels), Math.max(...levels)];
  const [below, above] = failureLevel > newLevel ? [0.03, 0.18] : [0.18, 0.03];
  const end = fan.length ? [[fan[0].runningTime, pmThreshold], [fan.at(-1).runningTime, pmThreshold]] : [];
  const thresholds = [...along(trail, 'pmThreshold'), ...end.filter(([x]) => !(x <= trail.at(-1)?.runningTime))];
  const events = renewals.filter(mark => mark.runningTime >= (trail[0] ?? fan[0]).runningTime)
    .map(mark => ({ name: RENEWALS[mark.kind], x: mark.runningTime }));
  return h('div.wide', card('Wear', note, chart({
    label: `Wear by running time. It is ${level(data.wear)} now; a PM is due at ${level(pmThreshold)}, and it fails at ${level(learned ?? failureLevel)}.`,
    xLabel: `Running time (${data.timeUnit}s)`,
    yLabel: inUnit('Wear', data.wearUnit),
    height: 300,
    yRange: [low - below * (high - low), high + above * (high - low)],
    lines: [
      { name: 'Filtered wear', colour: 'accent', style: 'solid', points: along(trail, 'wear') },
      { name: 'Reading', colour: 'ink', style: 'dots', points: along(trail, 'reading') },
      { name: 'Forecast', colour: 'accent', style: 'dotted', points: along(fan, 'p50') },
      { name: '90% below', key: '80% range', colour: 'accent', style: 'edge', points: along(fan, 'p90') },
      { name: '10% below', key: false, colour: 'accent', style: 'edge', points: along(fan, 'p10') },
      { name: 'PM threshold', colour: 'amber', style: 'dashed', points: thresholds },
    ],
    levels: [
      { name: `Failure level ${level(failureLevel)}`, colour: 'red', y: failureLevel },
      ...learned == null ? [] : [{ name: `Learned failure level ${level(learned)}`, colour: 'red', y: learned }],
    ],
    events: [...events, ...fan.slice(0, 1).filter(now => now.runningTime !== events.at(-1)?.x).map(now => ({ name: 'Now', x: now.runningTime }))],
  })));
}
