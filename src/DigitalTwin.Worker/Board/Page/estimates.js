import { h } from './dom.js';
import { NONE, count, inUnit, number, words } from './format.js';
import { card, table } from './parts.js';

const NOT_LEARNED = ['schema', 'epoch', 'wear', 'readings', 'forecastsChecked', 'forecastsHeld'];
const CURVES = { straight: 'a straight line', 'power-law': 'a power law', staged: 'a curve in stages', onset: 'a flat start and then a rise' };

const namesFor = (unit, isWear, wearUnit) => ({
  shape: 'Weibull shape',
  scale: isWear ? inUnit('Gamma scale', wearUnit) : `Weibull scale (${unit}s)`,
  meanRate: inUnit(`Wear per running ${unit}`, wearUnit),
  shapeRate: `Gamma shape per ${unit}`,
  noise: inUnit('Sensor noise', wearUnit),
  wearFactor: 'Wear factor',
  productionRate: `Items per running ${unit}`,
  defectRateWorn: 'Defect rate when worn',
  defectRateShifted: 'Defect rate out of control',
  shiftScale: `Time to a shift: scale (${unit}s)`,
  shiftShape: 'Time to a shift: shape',
  meanTimeToOnset: `Running ${unit}s before wear takes off`,
  learnedFailureLevel: inUnit('Wear at which it really fails', wearUnit),
  unrelatedFailureRate: `Failures not from wear, per running ${unit}`,
  demandStdDev: 'Demand: standard deviation',
});

const figuresOf = estimate => Object.keys(estimate).filter(key => typeof estimate[key] === 'number' && !NOT_LEARNED.includes(key));

const interval = (estimate, key) => estimate[`${key}Interval`] && `${number(estimate[`${key}Interval`].lower)} to ${number(estimate[`${key}Interval`].upper)}`;

/** Whatever numbers the estimate holds, so that a new policy needs nothing here. */
export function estimateCards({ estimate, timeUnit, wearUnit }) {
  if (!estimate) return null;
  const nameOf = key => namesFor(timeUnit, estimate.wear != null, wearUnit)[key] ?? words(key);
  const lists = Object.entries(estimate).filter(([name, parts]) => name !== 'effects' && Array.isArray(parts) && parts[0]?.name != null);
  const basis = [
    estimate.model && `From ${count(estimate.readings, 'reading')}. The wear follows ${CURVES[estimate.model] ?? estimate.model}.`,
    estimate.pastOnset != null && (estimate.pastOnset ? 'This life has taken off.' : 'This life still reads flat.'),
    estimate.forecastsChecked && `Its forecasts held ${number(estimate.forecastsHeld)} of ${count(estimate.forecastsChecked, 'time')}; four in five is normal.`,
  ].filter(Boolean).join(' ');
  const hasIntervals = parts => parts.some(part => Object.keys(part).some(key => key.endsWith('Interval')));
  return [
    card('What it has learned', basis, table([
      ['Quantity', nameOf],
      ['Estimate', key => number(estimate[key]), true],
      ['95% interval', key => interval(estimate, key) ?? NONE, true],
    ], figuresOf(estimate))),
    estimate.effects && card('What changes the pace of wear', 'How many times as fast it wears.', table([
      ['Condition', effect => `${effect.condition}: ${effect.value} against ${effect.against}`],
      ['Times as fast', effect => number(effect.factor), true],
      ['95% interval', effect => interval(effect, 'factor'), true],
    ], estimate.effects)),
    lists.map(([name, parts]) => card(`Learned of its ${name}`, hasIntervals(parts) && 'With 95% intervals.', table([
      ['Name', part => part.name],
      ...[...new Set(parts.flatMap(figuresOf))].map(key => [nameOf(key), part => [number(part[key]), h('small', interval(part, key))], true]),
    ], parts))),
  ];
}
