import { useSignal } from '@preact/signals';
import { Cog, Download, FolderOpen } from 'lucide-preact';
import { useEffect } from 'preact/hooks';
import { asFailure, refusal } from '../core/failure';
import type { Figures, OptionValues } from '../core/types';
import { machineApi, prints, type ProfileRecord, type ProgramRecord } from '../server/machines';
import { attempt } from '../state/app';
import { online } from '../state/connection';
import { shownArm } from '../state/machines';
import type { OpenPlan } from '../state/open_plan';
import { placeOnServer } from '../state/plans';
import { download, fileStem } from '../storage/download';
import { sentence } from '../text/names';
import { duration } from '../text/numbers';
import { mainViewport } from '../view/pictures';
import { Button } from '../widgets/buttons';
import { Field, OptionForm } from '../widgets/fields';
import { Callout, Facts, Fold, Section } from '../widgets/layout';
import { figureRows } from './ResultSection';

const SCAN_FORMATS = ['cli', 'ovf', '3dthesis'];

export function Estimates({ figures }: { figures: Figures }) {
  const names = Object.keys(figures).filter(
    (name) => name !== 'time_s' && (figures[name] || name.startsWith('bed_')),
  );
  const seconds = figures.time_s ?? 0;
  return (
    <Facts rows={[['Time', seconds < 1 ? 'under 1 s' : duration(seconds)], ...figureRows(figures, names)]} />
  );
}

interface ProfileFile {
  format?: unknown;
  version?: unknown;
  machine?: unknown;
  settings?: OptionValues;
}

function chooseFile(onChosen: (file: File) => Promise<void>): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept: '.json' });
  input.addEventListener('change', () => input.files?.[0] && attempt(onChosen(input.files[0])));
  input.click();
}

function ProgramForm({
  plan,
  profiles,
  usual,
}: {
  plan: OpenPlan;
  profiles: ProfileRecord[];
  usual: ProfileRecord;
}) {
  // `own` is a user's file, which the server checks. The form then starts from its settings.
  const choice = useSignal({
    shipped: usual,
    own: null as ProfileFile | null,
    settings: {},
    format: 'cli',
  });
  const made = useSignal<{ of: unknown; program?: ProgramRecord; error?: string } | null>(null);
  const withArm = useSignal(true);
  const { shipped, own, settings, format } = choice.value;
  const { program, error } = made.value?.of === choice.value ? made.value : {};
  const change = (changes: Partial<typeof choice.value>) => (choice.value = { ...choice.value, ...changes });

  const arm = (withArm.value && program?.arm) || undefined;
  useEffect(() => {
    if (!arm) return;
    const show = (poses: typeof shownArm.value) => {
      shownArm.value = poses;
      mainViewport.value?.fit();
    };
    show(arm);
    return () => show(undefined);
  }, [arm]);

  async function openProfile(file: File) {
    const parsed = JSON.parse(await file.text()) as ProfileFile | null;
    const like = profiles.find(({ kind }) => kind === parsed?.machine);
    if (!parsed || !like) throw refusal(`${file.name} is no profile of a machine that prints this plan`);
    change({ shipped: like, own: parsed, settings: parsed.settings ?? {} });
  }

  async function make() {
    const of = choice.value;
    const request = {
      profile: own ?? shipped.name,
      settings,
      format: shipped.kind === 'lpbf' ? format : undefined,
    };
    try {
      made.value = { of, program: await machineApi.program(await placeOnServer(plan), request) };
    } catch (cause) {
      made.value = { of, error: sentence(asFailure(cause).message) };
    }
  }

  function save({ base64, format: extension }: ProgramRecord) {
    const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    download(`${fileStem(plan.facts.name)}.${extension}`, new Blob([bytes]));
  }

  const titles = profiles.map(({ title }) => title);
  return (
    <>
      <Field
        label="Machine"
        value={own ? 'Your profile' : shipped.title}
        choices={own ? [...titles, 'Your profile'] : titles}
        onCommit={(title) =>
          change({ shipped: profiles[titles.indexOf(String(title))] ?? usual, own: null, settings: {} })
        }
      />
      {shipped.kind === 'lpbf' && (
        <Field
          label="Format"
          value={format}
          choices={SCAN_FORMATS}
          onCommit={(next) => change({ format: String(next) })}
        />
      )}
      <Fold title="Machine settings">
        <Button icon={FolderOpen} onClick={() => chooseFile(openProfile)}>
          Open a profile
        </Button>
        <OptionForm
          specs={shipped.settings}
          values={settings}
          onChange={(values) => change({ settings: { ...settings, ...values } })}
        />
      </Fold>
      {error && <Callout tone="error">{error}</Callout>}
      {!program && (
        <Button icon={Cog} onClick={make}>
          Make the program
        </Button>
      )}
      {program && (
        <>
          <Estimates figures={program.estimates} />
          {program.warnings.map((warning) => (
            <Callout key={warning} tone="warning">
              {sentence(warning)}
            </Callout>
          ))}
          <small class="muted">{program.notes.join(' ')} No program has been tried on a real machine.</small>
          {program.arm && (
            <Field
              label="Show the arm"
              value={withArm.value}
              onCommit={(next) => (withArm.value = next === true)}
            />
          )}
          <Button icon={Download} primary onClick={() => save(program)}>
            Download .{program.format}
          </Button>
        </>
      )}
    </>
  );
}

export function ProgramSection({ plan }: { plan: OpenPlan }) {
  const profiles = useSignal<ProfileRecord[]>([]);
  const { process } = plan.facts.summary;
  useEffect(() => {
    const keep = (all: ProfileRecord[]) => (profiles.value = all.filter(({ kind }) => prints(kind, process)));
    if (online.value && profiles.value.length === 0) attempt(machineApi.profiles().then(keep));
  }, [online.value]);
  const usual = profiles.value.find(({ name }) => name === 'marlin') ?? profiles.value[0];
  return (
    <Section title="Machine program">
      {usual ? (
        <ProgramForm plan={plan} profiles={profiles.value} usual={usual} />
      ) : (
        !online.value && (
          <small class="muted">
            That needs a server that you are signed in to. Or download the plan, and run “pathloom export” on
            it.
          </small>
        )
      )}
    </Section>
  );
}
