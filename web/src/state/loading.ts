/** Opening files, examples and earlier drafts. A refusal leaves the present model as it is. */
import { batch, signal } from '@preact/signals';
import { core } from '../core/core';
import { asFailure, refusal } from '../core/failure';
import { Lane } from '../core/lane';
import type { NamedBytes } from '../core/module';
import type { Example, OptionValues, Process, Remedy } from '../core/types';
import type { SavedDraft } from '../storage/library';
import { galleryOpen, stage } from './app';
import { resumeDraft } from './autosave';
import { applyEdit, draft, draftModel, openDraft, opening, request } from './draft';
import { stopWatching } from './live';
import { OpenPart, showPart } from './part';
import { closePlan, keepPlan, shownPlan } from './plans';

const LARGEST_FILE_BYTES = 400e6; // the module's memory ends at 2 GB, and holds several copies while reading

/** Clears the options that name nodes, whose numbers change when a file is read another way. */
const UNNUMBERED = { start: null, 'single-pass': '', 'double-pass': '' };

export interface Source {
  files: NamedBytes[];
  options: OptionValues;
}

/** The name of what is being read. */
export const loading = signal<string | null>(null);
/** The files behind the draft, kept to be read again with other settings. */
export const source = signal<Source | null>(null);
export const refused = signal<{ message: string; source: Source | null } | null>(null);

const lane = new Lane();
let lastLoad = 0;
let lastAsked: Source | null = null;
export const cancelLoading = () => lane.stop();

async function load(name: string, from: Source | null, open: () => Promise<void> | void): Promise<void> {
  const turn = ++lastLoad;
  if (lane.busy) lane.stop();

  batch(() => {
    loading.value = name;
    refused.value = null;
  });
  try {
    await open();
  } catch (error) {
    const { code, message } = asFailure(error);
    if (code !== 'cancelled') refused.value = { message, source: from };
  } finally {
    if (turn === lastLoad) loading.value = null;
  }
}

/** Call once the new draft is open. */
function leaveLastModel(from: Source | null): void {
  stopWatching();
  closePlan();
  showPart(null);
  source.value = from;
  galleryOpen.value = false;
  stage.value = 'model';
}

function replaceDraft(from: Source | null, model: string, options: OptionValues, notes: string[]): void {
  batch(() => {
    openDraft(model, options, notes);
    leaveLastModel(from);
  });
}

export const openExample = (example: Example) =>
  load(example.title, null, async () => {
    replaceDraft(null, await lane.run('example', example.id, 1), { process: example.process }, []);
  });

export const openSaved = (saved: SavedDraft) =>
  load(saved.name, null, () => {
    resumeDraft(saved);
    leaveLastModel(null);
  });

/** `settings` carries the plan's options over, when a file is read again. */
const readSource = (from: Source, settings: OptionValues = {}) =>
  load(from.files.map((file) => file.name).join(' and '), from, async () => {
    const { model, warnings } = await lane.run('read', from.files, from.options);
    replaceDraft(
      from,
      model,
      { ...settings, ...UNNUMBERED, process: from.options.process ?? 'auto' },
      warnings,
    );
  });

/** Makes an editable draft of the shown plan's model and options, and keeps the plan beside it. */
export function draftFromPlan(): void {
  const plan = shownPlan.value;
  if (!plan) return;
  batch(() => {
    openDraft(plan.model, plan.facts.options, []);
    stopWatching();
    showPart(null);
    source.value = null;
    galleryOpen.value = false;
  });
}

const formatOf = ({ bytes }: NamedBytes) =>
  /"format"\s*:\s*"pathloom-(\w+)"/.exec(new TextDecoder().decode(bytes.subarray(0, 200)))?.[1];

export async function openFiles(chosen: File[]): Promise<void> {
  const files: NamedBytes[] = [];
  for (const file of chosen) {
    if (file.size > LARGEST_FILE_BYTES) {
      throw refusal(
        `${file.name} is over ${LARGEST_FILE_BYTES / 1e6} MB, too large for a browser; use the command line`,
      );
    }
    files.push({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  }
  const [first] = files;
  if (!first) return;
  if (files.length === 1 && formatOf(first) === 'part') {
    return load(first.name, null, async () => showPart(await OpenPart.open(first.bytes)));
  }
  if (files.length === 1 && formatOf(first) === 'plan') {
    return load(first.name, null, async () => {
      await keepPlan(new TextDecoder().decode(first.bytes));
      draftFromPlan();
      stage.value = 'plan';
    });
  }
  // The halves of a Node/Edge pair may come one after the other.
  const earlier = (refused.value?.source ?? source.value)?.files ?? [];
  if (files.length === 1 && earlier.length === 1 && earlier[0]?.name === core.companionName(first.name)) {
    files.push(...earlier);
  }
  return readSource({ files, options: {} });
}

/** Changes add up, even those made while the last one is still being read. */
export function changeImport(from: Source, values: OptionValues): Promise<void> {
  const base = loading.value && lastAsked?.files === from.files ? lastAsked : from;
  lastAsked = { files: from.files, options: { ...base.options, ...values } };
  return readSource(lastAsked, request.value?.options);
}

const uneditedSource = () => (draftModel.value === opening.value?.model ? source.value : null);

/** Reads an unedited file again, so that the answer still holds when another process reads it. */
export async function applyRemedy({ command, scale, up }: Remedy): Promise<void> {
  const from = uneditedSource();
  if (!from || (up && (from.options.up ?? 'z') !== 'z')) return applyEdit(command);
  const change: OptionValues = up ? { up } : { scale: scale * Number(from.options.scale ?? 1) };
  return changeImport(from, change);
}

/** A mesh or an outline becomes cells for metal, so an edited one is read as if it had been saved. */
function sourceFor(process: Process): Source | null {
  const unedited = uneditedSource();
  if (unedited || process !== 'lpbf' || !draft.value?.edges) return unedited;
  return { files: [{ name: 'model.json', bytes: new TextEncoder().encode(draftModel.value) }], options: {} };
}

/** A file can become another model for another process, so it is read again. */
export async function chooseProcess(process: Process): Promise<void> {
  const from = sourceFor(process);
  const before = draftModel.value;
  if (from) {
    const options = { ...from.options, process };
    const { model, warnings } = await lane.run('read', from.files, options);
    if (draftModel.value !== before) return;
    if (model !== before) openDraft(model, { ...request.value?.options, ...UNNUMBERED, process }, warnings);
    source.value = { files: from.files, options };
  }
  applyEdit({ op: 'options', values: { process } });
}
