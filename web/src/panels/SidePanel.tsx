import { ArrowRight, GitFork } from 'lucide-preact';
import { readOnly, stage, STAGES } from '../state/app';
import { draft } from '../state/draft';
import { loading, refused } from '../state/loading';
import type { OpenPlan } from '../state/open_plan';
import { shownPlan } from '../state/plans';
import { forkPlan } from '../state/sharing';
import { PROCESSES } from '../text/names';
import { dimensions } from '../text/numbers';
import { Button } from '../widgets/buttons';
import { CompareSection } from './CompareSection';
import { LoadStatus } from './FileInput';
import { goToStage, reachable } from './Header';
import { ModelPanel } from './ModelPanel';
import { PlanPanel } from './PlanPanel';
import { Downloads, PrintPanel } from './PrintPanel';
import { ProcessPanel } from './ProcessPanel';
import { ResultSection } from './ResultSection';

function ReaderPanel({ plan }: { plan: OpenPlan }) {
  const { name, summary, size_mm } = plan.facts;
  return (
    <>
      <div class="section">
        <h2 class="plan-name">{name}</h2>
        <p class="muted">
          {PROCESSES[summary.process].title} · {dimensions(size_mm)}
        </p>
      </div>
      <ResultSection plan={plan} />
      <CompareSection plan={plan} />
      <Downloads plan={plan} />
    </>
  );
}

function StagePanel() {
  const [facts, plan] = [draft.value, shownPlan.value];
  if (readOnly.value) return plan && <ReaderPanel plan={plan} />;
  if (stage.value === 'model' && facts) return <ModelPanel facts={facts} />;
  if (stage.value === 'process' && facts) return <ProcessPanel facts={facts} />;
  if (stage.value === 'print' && plan) return <PrintPanel plan={plan} />;
  return <PlanPanel />;
}

const NEXT = { process: 'Next: choose the process', plan: 'Next: plan', print: 'Next: download or share' };

function NextStep() {
  if (readOnly.value) {
    return (
      <div class="next">
        <Button icon={GitFork} primary onClick={forkPlan}>
          Make an editable copy
        </Button>
      </div>
    );
  }
  const next = STAGES[STAGES.indexOf(stage.value) + 1];
  if (!next || next === 'model' || !reachable(next)) return null;
  return (
    <div class="next">
      <button class="button primary" onClick={() => goToStage(next)}>
        {NEXT[next]}
        <ArrowRight size={15} />
      </button>
    </div>
  );
}

export function SidePanel() {
  return (
    <section class="side-panel" aria-label="Controls">
      <div class="scroller" key={stage.value}>
        {(loading.value ?? refused.value) && (
          <div class="section pinned">
            <LoadStatus />
          </div>
        )}
        <StagePanel />
      </div>
      <NextStep />
    </section>
  );
}
