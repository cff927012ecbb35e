/** Drafts and plans kept in the browser's IndexedDB. Each record has a version; newer ones are left alone. */
import { createStore, del, get, set, update, values } from 'idb-keyval';
import type { OptionValues, Process } from '../core/types';
import type { PlanRecord } from '../server/api';

export interface SavedDraft {
  version: 1;
  id: string;
  /** Changes with each save, to notice another tab's. */
  stamp: string;
  saved: string;
  edited: boolean;
  name: string;
  process: Process;
  model: string;
  /** Only those that differ from the defaults. */
  options: OptionValues;
  notes: string[];
}

const drafts = createStore('pathloom-drafts', 'drafts');
const planRecords = createStore('pathloom-plan-records', 'records');
const planTexts = createStore('pathloom-plans', 'plans');

export function randomId(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(8)), (byte) =>
    byte.toString(16).padStart(2, '0'),
  ).join('');
}

export const library = {
  async drafts(): Promise<SavedDraft[]> {
    const all = await values<SavedDraft>(drafts);
    return all.filter((draft) => draft.version === 1).sort((a, b) => b.saved.localeCompare(a.saved));
  },
  draft: (id: string) => get<SavedDraft>(id, drafts),
  /** False, with nothing written, if the stored draft is no longer the one with `knownStamp`. */
  async saveDraft(draft: SavedDraft, knownStamp: string): Promise<boolean> {
    let ours = true;
    await update<SavedDraft>(
      draft.id,
      (stored) => {
        ours = !stored || stored.stamp === knownStamp;
        return stored && !ours ? stored : draft;
      },
      drafts,
    );
    return ours;
  },
  deleteDraft: (id: string) => del(id, drafts),

  async plans(): Promise<PlanRecord[]> {
    return (await values<PlanRecord & { version: number }>(planRecords)).filter((plan) => plan.version === 1);
  },
  plan: (id: string) => get<string>(id, planTexts),
  async savePlan(record: PlanRecord, text: string): Promise<void> {
    await set(record.id, text, planTexts);
    await set(record.id, { ...record, version: 1 }, planRecords);
  },
  async deletePlan(id: string): Promise<void> {
    await del(id, planRecords);
    await del(id, planTexts);
  },
};
