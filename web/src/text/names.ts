/** What the page calls the core's processes, planners, options and figures. Unknown ones are named from their keys. */
import type { Process } from '../core/types';
import { withUnit } from './numbers';

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** The core's messages are lower-case clauses that name options by their flags. Some begin with a file's name. */
export function sentence(message: string): string {
  const named = message.replace(
    /(?<=^|[ (])--([a-z][a-z-]*)(?![\w-]*\.\w)/g,
    (_, name: string, at: number) => (at === 0 ? optionTitle(name) : `“${optionTitle(name)}”`),
  );
  const text = /^[a-z]+( |$)/.test(named) ? capitalised(named) : named;
  return /[.?!]$/.test(text) ? text : `${text}.`;
}

export const PROCESSES: Record<Process, { title: string; about: string; edge: string; headline: string[] }> =
  {
    wireframe: {
      title: 'Wire frame',
      about: 'Struts drawn in the air, with least sag and no collision',
      edge: 'strut',
      headline: ['peak_sag_mm', 'strokes', 'travel_mm', 'rotation_deg'],
    },
    ccf: {
      title: 'Continuous fibre',
      about: 'One uncut fibre, with few sharp turns',
      edge: 'edge',
      headline: ['sharp_turns', 'medium_turns', 'length_mm', 'strokes'],
    },
    lpbf: {
      title: 'Metal powder bed',
      about: 'A laser scan that keeps heat from building up',
      edge: 'edge',
      headline: ['mean_preheat_k', 'p99_preheat_k', 'scan_time_s', 'strokes'],
    },
  };

const PLANNERS = new Map([
  ['auto', 'Automatic'],
  ['global', 'Whole graph'],
  ['dqn', 'Learned (DQN)'],
  ['exhaustive', 'Exhaustive'],
  ['euler', 'Euler tour'],
  ['refine', 'refined'],
]);

export const plannerTitle = (planner: string) =>
  planner
    .split('+')
    .map((part) => PLANNERS.get(part) ?? capitalised(part))
    .join(', ');

const OPTIONS = new Map([
  ['young', "Young's modulus"],
  ['poisson', "Poisson's ratio"],
  ['start', 'Start node'],
  ['spot', 'Spot size'],
  ['melting', 'Melting point'],
  ['up', 'Up axis'],
]);

export const optionTitle = (name: string) => OPTIONS.get(name) ?? capitalised(name.replaceAll('-', ' '));

const FIGURES = new Map([
  ['final_sag_mm', 'Sag when finished'],
  ['peak_step', 'Step of the peak'],
  ['peak_node', 'Node of the peak'],
  ['rotation_deg', 'Head rotation'],
  ['length_mm', 'Fibre length'],
  ['second_pass_mm', 'Second passes'],
  ['p99_preheat_k', 'Preheat, 99th pct'],
  ['mean_molten_mm2', 'Mean molten area'],
  ['p95_molten_mm2', 'Molten area, 95th pct'],
]);

const UNITS = new Map([
  ['mm', 'mm'],
  ['mm2', 'mm²'],
  ['mm3', 'mm³'],
  ['g', 'g'],
  ['j', 'J'],
  ['deg', '°'],
  ['k', 'K'],
  ['s', 's'],
  ['ms', 'ms'],
  ['percent', '%'],
]);

export const figureUnit = (name: string) => UNITS.get(name.split('_').pop() ?? '') ?? '';

export function figureTitle(name: string): string {
  const words = name.split('_');
  return FIGURES.get(name) ?? capitalised((figureUnit(name) ? words.slice(0, -1) : words).join(' '));
}

export const figureText = (name: string, value: number | null | undefined) =>
  withUnit(value, figureUnit(name));
