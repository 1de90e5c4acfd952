import { h, patch } from './dom.js';
import { number } from './format.js';

const FONT = 'system-ui, sans-serif';
const DASHES = { solid: [], dashed: [7, 5], dotted: [2, 4] };
const scheme = matchMedia('(prefers-color-scheme: dark)');

/**
 * A chart, described by plain data:
 *   label, xLabel, yLabel, height, yRange
 *   lines:   { name, colour, style: solid | dashed | dotted | dots | edge, points: [[x, y]] }; two edges make a band
 *   levels:  { name, colour, y }, a labelled line across
 *   events:  { name, x }, a labelled line down
 *   markers: { name, colour, shape: circle | diamond, x, y, isLabelBelow }
 */
export function chart(spec) {
  const drawn = spec.lines.filter(line => line.points.some(([, y]) => y != null));
  const plot = h('board-chart', { role: 'img', 'aria-label': spec.label });
  plot.spec = { levels: [], events: [], markers: [], ...spec, lines: drawn };
  const keys = drawn.filter(line => line.key !== false).map(line => h('li', h(`i.${line.style}.${line.colour}`), line.key ?? line.name));
  return h('figure', plot, h('ul.legend', keys));
}

/** uPlot wants one list of x for all lines. A line may have two points at one x, as wear has at a maintenance. */
function align(lines) {
  const rows = new Map();
  lines.forEach((line, column) => {
    let [last, repeat] = [NaN, 0];
    for (const [x, y] of line.points) {
      [last, repeat] = [x, x === last ? repeat + 1 : 0];
      const key = `${x}/${repeat}`;
      rows.set(key, Object.assign(rows.get(key) ?? { x, repeat }, { [column]: y ?? null }));
    }
  });
  const sorted = [...rows.values()].sort((one, other) => one.x - other.x || one.repeat - other.repeat);
  return [sorted.map(row => row.x), ...lines.map((_, column) => sorted.map(row => row[column]))];
}

function padded(values, share) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = share * (high - low) || 0.05 * Math.abs(high) || 1;
  return [low - margin, high + margin];
}

/** As many digits as tell the ticks apart, whatever the unit. */
const ticks = (plot, values, axis, space, step) =>
  values.map(value => step < 1e-6 || step > 1e9 ? number(value) : value.toLocaleString('en', { maximumFractionDigits: 7 }));

customElements.define('board-chart', class extends HTMLElement {
  #plot;
  #tip = h('div.tip', { hidden: '' });
  #sizes = new ResizeObserver(() => this.#plot ? this.#plot.setSize(this.#size()) : this.#build());
  #build = () => {
    this.#plot?.destroy();
    this.#plot = new uPlot(this.#options(), align(this.spec.lines), this);
    this.#plot.over.append(this.#tip);
  };

  connectedCallback() {
    this.style.height = `${this.spec.height}px`;
    this.#sizes.observe(this);
    scheme.addEventListener('change', this.#build);
  }

  disconnectedCallback() {
    this.#sizes.disconnect();
    scheme.removeEventListener('change', this.#build);
    this.#plot?.destroy();
  }

  /** Takes over a newer description of this chart. */
  adopt({ spec }) {
    const frame = ({ lines, xLabel, yLabel, height }) => JSON.stringify([xLabel, yLabel, height, lines.map(line => line.name)]);
    const [isSame, hasSameFrame] = [JSON.stringify(spec) === JSON.stringify(this.spec), frame(spec) === frame(this.spec)];
    this.spec = spec;
    this.style.height = `${spec.height}px`;
    this.setAttribute('aria-label', spec.label);
    if (isSame || !this.#plot) return;
    if (hasSameFrame) this.#plot.setData(align(spec.lines));
    else this.#build();
  }

  #size = () => ({ width: this.clientWidth, height: this.spec.height });

  #colour = name => getComputedStyle(this).getPropertyValue(`--${name}`).trim();

  /** All that is drawn along an axis: 0 for x, 1 for y. */
  #values(axis) {
    const points = this.spec.lines.flatMap(line => line.points.filter(([, y]) => y != null));
    return [...points, ...this.spec.markers.map(({ x, y }) => [x, y])].map(point => point[axis]);
  }

  #options() {
    const { lines, xLabel, yLabel } = this.spec;
    const axis = {
      stroke: this.#colour('muted'),
      font: `12px ${FONT}`,
      labelFont: `12px ${FONT}`,
      labelSize: 18,
      values: ticks,
      ticks: { show: false },
      grid: { stroke: this.#colour('grid'), width: 1 },
    };
    const edges = lines.flatMap((line, index) => line.style === 'edge' ? [index + 1] : []);
    return {
      ...this.#size(),
      padding: [20, 14, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
      scales: {
        x: { time: false, range: () => padded(this.#values(0), this.spec.xMargin ?? 0.02) },
        y: { range: () => this.spec.yRange ?? padded(this.#values(1), 0.2) },
      },
      axes: [
        { ...axis, label: xLabel, size: 28, space: 75, grid: { show: false } },
        { ...axis, label: yLabel, space: 40, size: (_, values) => 16 + 7.5 * Math.max(2, ...(values ?? []).map(text => text.length)) },
      ],
      series: [{}, ...lines.map(line => ({
        stroke: this.#colour(line.colour),
        width: line.style === 'edge' ? 0 : line.style === 'solid' ? 2 : 1.5,
        dash: DASHES[line.style]?.map(length => length * devicePixelRatio),
        ...(line.style === 'dots' && { paths: () => null }),
        points: { show: line.style === 'dots' || line.points.length === 1, size: 6.5, width: 1.5, fill: this.#colour('card') },
      }))],
      bands: edges.length ? [{ series: edges, fill: this.#colour('band') }] : [],
      hooks: { draw: [plot => this.#annotate(plot)], setCursor: [plot => this.#showTip(plot)] },
    };
  }

  #annotate(plot) {
    const { ctx: pen } = plot;
    const { left, top, width, height } = Object.fromEntries(Object.entries(plot.bbox).map(([side, pixels]) => [side, pixels / devicePixelRatio]));
    const [xOf, yOf] = [x => left + plot.valToPos(x, 'x'), y => top + plot.valToPos(y, 'y')];
    const taken = [];
    const write = (text, colour, x, ...heights) => {
      const length = pen.measureText(text).width;
      const start = Math.max(left + 2, Math.min(x - length / 2, left + width - length));
      const y = heights.find(y => !taken.some(box => Math.abs(box.y - y) < 14 && start < box.end + 6 && box.start < start + length + 6));
      if (y === undefined) return;
      taken.push({ start, end: start + length, y });
      Object.assign(pen, { fillStyle: this.#colour(colour), strokeStyle: this.#colour('card'), lineWidth: 4 });
      pen.strokeText(text, start, y);
      pen.fillText(text, start, y);
    };
    const rule = (colour, lineWidth, dash, ...ends) => {
      Object.assign(pen, { strokeStyle: this.#colour(colour), lineWidth }).setLineDash(dash);
      pen.stroke(new Path2D(`M${ends.join(' ')}`));
      pen.setLineDash([]);
    };

    pen.save();
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.setLineDash([]);
    Object.assign(pen, { font: `600 11.5px ${FONT}`, textAlign: 'left', textBaseline: 'middle', lineJoin: 'round' });
    for (const { name, x } of [...this.spec.events].reverse()) {
      rule('muted', 1, [2, 3], xOf(x), top, xOf(x), top + height);
      write(name, 'muted', xOf(x), top - 9);
    }
    for (const { name, colour, y } of this.spec.levels) {
      rule(colour, 1.5, [], left, yOf(y), left + width, yOf(y));
      write(name, colour, left, yOf(y) - 10);
    }
    for (const { colour, shape, x, y } of this.spec.markers) {
      const outline = new Path2D(`M${xOf(x)} ${yOf(y)}${shape === 'diamond' ? 'm0-8l8 8-8 8-8-8z' : 'm-6.5 0a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0-13 0'}`);
      Object.assign(pen, { fillStyle: this.#colour(colour), strokeStyle: this.#colour('card'), lineWidth: 2 }).fill(outline);
      pen.stroke(outline);
    }
    for (const { name, colour, isLabelBelow, x, y } of this.spec.markers) {
      const side = isLabelBelow ? 18 : -18;
      write(name, colour, xOf(x), yOf(y) + side, yOf(y) - side);
    }
    pen.restore();
  }

  #showTip({ cursor, data, over }) {
    const rows = cursor.idx == null ? [] : this.spec.lines.map((line, index) => [line.name, data[index + 1][cursor.idx]]).filter(([, y]) => y != null);
    this.#tip.hidden = rows.length === 0;
    if (this.#tip.hidden) return;
    patch(this.#tip, [[this.spec.xLabel, data[0][cursor.idx]], ...rows].map(([name, value]) => [h('span', name), h('b', number(value))]));
    const [after, before] = [cursor.left + 12, cursor.left - 12 - this.#tip.offsetWidth];
    this.#tip.style.left = `${after + this.#tip.offsetWidth > over.clientWidth ? Math.max(0, before) : after}px`;
  }
});
