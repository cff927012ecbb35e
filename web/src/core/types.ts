/** The values that cross from C++: see common/editing and wasm/bindings. */

export type Process = 'wireframe' | 'ccf' | 'lpbf';
export type Vec3 = [number, number, number];
export type Figures = Record<string, number | null>;
export type OptionValue = string | number | boolean | null;
export type OptionValues = Record<string, OptionValue>;
/** A node or edge id that stands for none. */
export const NONE = -1;

export interface OptionSpec {
  name: string;
  type: 'boolean' | 'string' | 'integer' | 'number';
  value: OptionValue;
  help: string;
  unit: string;
  choices: string[];
  optional: boolean;
  group: string;
  expert: boolean;
}

export interface Example {
  id: string;
  title: string;
  description: string;
  process: Process;
}

export interface Catalogue {
  plan: OptionSpec[];
  import: OptionSpec[];
  examples: Example[];
  baselines: Record<Process, string[]>;
  extensions: string[];
}

export type EditCommand =
  | { op: 'undo' | 'redo' | 'split' | 'delete' | 'drop' }
  | {
      op: 'select';
      nodes: number[];
      edges: number[];
      /** More edges, by their two nodes. */ between?: number[][];
    }
  | { op: 'add'; at: Vec3 }
  | { op: 'join'; node: number }
  | { op: 'move'; by: Vec3 }
  | { op: 'move-to'; at: Vec3 }
  | { op: 'ground'; nodes: number[]; grounded: boolean }
  | { op: 'passes'; passes: number }
  | { op: 'paint'; from: Vec3; to: Vec3; radius: number; erase: boolean }
  | { op: 'scale'; factor: number }
  | { op: 'rotate'; axis: number; angle: number }
  | { op: 'rename'; name: string }
  | { op: 'options'; values: OptionValues };

/** An edit, and the import options that do the same to the file. */
export interface Remedy {
  label: string;
  command: EditCommand;
  scale: number;
  up: string;
}

export interface Advice {
  topic: string;
  question: string;
  remedies: Remedy[];
}

export interface DraftFacts {
  name: string;
  process: Process;
  nodes: number;
  edges: number;
  parts: number;
  grounded: number[];
  size_mm: Vec3;
  bed_z_mm: number;
  options: OptionValues;
  selection: { nodes: number[]; edges: number[]; centre: Vec3 | null };
  /** What undo and redo would act on, or ''. */
  undo: string;
  redo: string;
  advice: Advice[];
}

/** A local search graph and its state. Rows, columns and edges count places in `nodes`. */
export interface Pattern {
  node: number;
  size: number;
  nodes: number[];
  ring: number[];
  flat: [number, number][];
  edges: [number, number][];
  centre: number;
  entries: [row: number, column: number, now: number, before: number, earlier: number][];
  similarity?: number;
  self_similarity?: number;
}

/** Steps as parallel lists, with three numbers of `axis` each. */
export interface Path {
  from: number[];
  to: number[];
  axis: number[];
}

export interface MovePreview {
  from: number;
  to: number;
  legal: boolean;
  terms: number[];
  total: number;
  measure: number;
  axis: Vec3;
  tilt_deg: number;
  collides: boolean;
  /** The head's present axis, if it would collide and so has to turn. */
  blocked_axis: Vec3 | null;
  struts_hit: number[];
}

export type WalkAction = 'look' | 'go' | 'best' | 'back' | 'reset';

export interface Walk {
  position: number;
  finished: boolean;
  fraction: number;
  can_go_back: boolean;
  terms: string[];
  path: Path;
  moves: MovePreview[];
  pattern: Pattern;
}

export interface Decision {
  step: number;
  from: number;
  to: number;
  candidates: { node: number; value: number | null }[];
  local_nodes?: number[];
  returns?: number[];
  loss?: number | null;
  prior_similarity?: number;
}

export interface PlanSummary {
  process: Process;
  planner: string;
  optimal: boolean;
  metrics: Figures;
  statistics: Figures;
  notes: string[];
  warnings: string[];
}

export interface PlanFacts {
  name: string;
  summary: PlanSummary;
  options: OptionValues;
  nodes: number;
  edges: number;
  size_mm: Vec3;
  steps: number;
  layers_mm: number[];
}

export interface Assessment {
  faults: string[];
  warnings: string[];
  metrics: Figures;
  floors: Figures;
  /** What planners minimise; null for an invalid plan. */
  cost: number | null;
  series: Record<string, Float32Array>;
}

export interface PartFacts {
  name: string;
  pitch_mm: number;
  layers: number;
}

export interface PartLayer {
  index: number;
  z_mm: number;
  angle_deg: number;
  hatches: number;
  contours: number;
  length_mm: number;
  /** A sketch of the whole part, with the points of this layer's path. */
  model: string;
  path: Path;
}

export interface Pose {
  target: Vec3;
  azimuth: number;
  elevation: number;
  span: number;
}

export interface Colours {
  scale: string;
  values: Float32Array;
  low: number;
  high: number;
  /** A value belongs to where its step begins. */
  atJoints: boolean;
}

export interface Display {
  dark: boolean;
  head: boolean;
  bed: boolean;
  travel: boolean;
  /** The height of the one layer to show. */
  layerZ: number | null;
}

export interface Marks {
  faults?: number[];
  local?: number[];
  reference?: number[];
  centre?: number;
  candidates?: number[];
  sweep?: Pick<MovePreview, 'from' | 'to' | 'axis' | 'collides' | 'blocked_axis'>;
  editing?: boolean;
}

/** The UR5e's base in the model's frame, and its six joints after each step. */
export interface ArmPoses {
  base_mm: Vec3;
  base_turn_rad: number;
  joints_rad: number[];
}
