/** How a plan was being looked at, as a link carries it. */
import type { Pose, Vec3 } from '../core/types';

export interface ViewState {
  version: 1;
  camera?: Pose;
  step?: number;
  colouring?: string;
  travel?: boolean;
  layer?: number;
  exaggeration?: number;
}

const fieldsOf = (value: unknown) =>
  (typeof value === 'object' && value !== null ? value : {}) as Record<string, unknown>;
const within = (value: unknown, low: number, high: number): value is number =>
  typeof value === 'number' && value >= low && value <= high;

function readPose(value: unknown): Pose | undefined {
  const { target, azimuth, elevation, span } = fieldsOf(value);
  const isPoint = Array.isArray(target) && target.length === 3 && target.every((x) => within(x, -1e12, 1e12));
  if (!isPoint || !within(azimuth, -360, 360) || !within(elevation, -90, 90) || !within(span, 1e-9, 1e12))
    return;
  return { target: target as Vec3, azimuth, elevation, span };
}

/** A link may hold anything. Whatever is missing or wrong is left out, so the plan still opens. */
export function readViewState(value: unknown): ViewState {
  const { camera, step, colouring, travel, layer, exaggeration } = fieldsOf(value);
  return {
    version: 1,
    camera: readPose(camera),
    step: within(step, 0, 1e9) ? Math.floor(step) : undefined,
    colouring: typeof colouring === 'string' ? colouring : undefined,
    travel: typeof travel === 'boolean' ? travel : undefined,
    layer: within(layer, 0, 1e9) ? Math.floor(layer) : undefined,
    exaggeration: within(exaggeration, 0, 1e9) ? exaggeration : undefined,
  };
}
