/** The routes of docs/gateways.md: machines' programs, and the machines themselves. */
import type { ArmPoses, Figures, OptionSpec, OptionValues } from '../core/types';
import { json } from './api';

export type MachineKind = 'ur5e' | 'ccf' | 'lpbf';

export interface ProfileRecord {
  name: string;
  title: string;
  kind: MachineKind;
  settings: OptionSpec[];
}

export interface ProgramRecord {
  format: string;
  estimates: Figures;
  notes: string[];
  warnings: string[];
  arm: ArmPoses | null;
  base64: string;
}

export interface PrintRecord {
  id: string;
  name: string;
  plan: string;
  checksum: string;
  state: string;
  message: string;
  moves: number;
  confirmed: number;
  sent: number;
  step: number;
  checked: boolean;
  estimates: Figures;
  notes: string[];
}

export interface MachineRecord {
  name: string;
  online: boolean;
  kind: string;
  profile: string;
  simulated: boolean;
  job: PrintRecord | null;
}

export type MachineAction = 'load' | 'confirm' | 'pause' | 'resume' | 'stop';

export const hasEnded = ({ state }: PrintRecord) =>
  ['finished', 'delivered', 'stopped', 'refused'].includes(state);

const KINDS: Record<string, string[]> = { wireframe: ['ur5e'], ccf: ['ccf', 'ur5e'], lpbf: ['lpbf'] };
export const prints = (kind: string, process: string) => KINDS[process]?.includes(kind) ?? false;

export const machineApi = {
  profiles: async () => (await json<{ profiles: ProfileRecord[] }>('GET', 'profiles')).profiles,
  program: (planId: string, request: { profile: string | object; settings: OptionValues; format?: string }) =>
    json<ProgramRecord>('POST', `plans/${encodeURIComponent(planId)}/program`, JSON.stringify(request)),
  machines: async () => (await json<{ machines: MachineRecord[] }>('GET', 'machines')).machines,
  command: (name: string, action: MachineAction, fields: object) =>
    json<MachineRecord>('POST', `machines/${encodeURIComponent(name)}/${action}`, JSON.stringify(fields)),
};
