/** The ways to colour a plan. Each but the order shows one series of the core's assessment. */
import type { Process } from '../core/types';

export interface Colouring {
  id: string;
  title: string;
  unit: string;
  scale: string;
  series?: string;
  /** Fixed where the quantity has a natural range; else from 0 to the plan's largest value. */
  range?: [number, number];
}

const ORDER: Colouring = { id: 'order', title: 'Order', unit: '', scale: 'viridis' };

/** The one after the order is what the process is judged by. */
export const COLOURINGS: Record<Process, [Colouring, Colouring, ...Colouring[]]> = {
  wireframe: [
    ORDER,
    { id: 'sag', title: 'Sag', unit: 'mm', scale: 'plasma', series: 'sag_mm' },
    { id: 'tilt', title: 'Tilt', unit: '°', scale: 'plasma', series: 'tilt_deg' },
  ],
  ccf: [
    ORDER,
    { id: 'turn', title: 'Turn angle', unit: '°', scale: 'plasma', series: 'turn_deg', range: [0, 180] },
    { id: 'passes', title: 'Passes', unit: '', scale: 'pair', series: 'passes', range: [1, 2] },
  ],
  lpbf: [
    ORDER,
    { id: 'temperature', title: 'Preheat temperature', unit: 'K', scale: 'plasma', series: 'preheat_k' },
  ],
};

/** The index of the first largest value from `first` up to `end`, or -1 if there is none. */
export function worstIndex(values: ArrayLike<number>, first = 0, end = values.length): number {
  let worst = -1;
  let largest = -Infinity;
  for (let i = Math.max(first, 0); i < Math.min(end, values.length); i++) {
    const value = values[i] ?? NaN;
    if (value > largest) [worst, largest] = [i, value];
  }
  return worst;
}

export const largestOf = (values: ArrayLike<number> | undefined) => values?.[worstIndex(values)] ?? 0;
