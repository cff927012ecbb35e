import { useMemo } from 'preact/hooks';
import { worstIndex } from '../state/colourings';
import { brief } from '../text/numbers';

const MOST_COLUMNS = 500;

/** A staircase in a box of 1000 by 100. Each column shows its largest value, so that no peak is lost. */
export function outline(values: ArrayLike<number>, low: number, high: number): string {
  const columns = Math.min(values.length, MOST_COLUMNS);
  let path = '';
  for (let column = 0; column < columns; column++) {
    const first = Math.floor((column * values.length) / columns);
    const end = Math.floor(((column + 1) * values.length) / columns);
    const value = values[worstIndex(values, first, end)] ?? low;
    const y = (98 - (94 * (value - low)) / (high - low || 1)).toFixed(1);
    path += `${column === 0 ? 'M0 ' : 'V'}${y}H${((1000 * (column + 1)) / columns).toFixed(1)}`;
  }
  return path;
}

interface SeriesProps {
  values: ArrayLike<number>;
  rival?: ArrayLike<number>;
  low?: number;
  high: number;
}

export function SeriesChart({ values, rival, low = 0, high }: SeriesProps) {
  const line = useMemo(() => outline(values, low, high), [values, low, high]);
  const rivalLine = useMemo(() => rival && outline(rival, low, high), [rival, low, high]);
  return (
    <svg class="series" viewBox="0 0 1000 100" preserveAspectRatio="none" aria-hidden="true">
      {line && <path class="area" d={`${line}V100H0Z`} />}
      {rivalLine && <path class="line rival" d={rivalLine} />}
      <path class="line" d={line} />
    </svg>
  );
}

interface SmallChartProps {
  title: string;
  values: number[];
  note: string;
  /** Adds a line for the largest value so far. */
  withRecord?: boolean;
}

export function SmallChart({ title, values, note, withRecord }: SmallChartProps) {
  let record = -Infinity;
  const rival = withRecord ? values.map((value) => (record = Math.max(record, value))) : undefined;
  const low = values.reduce((a, b) => Math.min(a, b), Infinity);
  const high = values.reduce((a, b) => Math.max(a, b), -Infinity);
  return (
    <figure class="small-chart" aria-label={title}>
      <figcaption>
        {title} <span class="muted">{note}</span>
      </figcaption>
      <div class="axis muted">
        <span>{brief(high)}</span>
        <span>{brief(low)}</span>
      </div>
      <SeriesChart {...{ values, rival, low, high }} />
    </figure>
  );
}
