import { effect, type ReadonlySignal, useSignal } from '@preact/signals';
import { MonitorOff } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { reportError } from '../state/app';
import { brief } from '../text/numbers';
import { steerCamera } from './shortcuts';
import { type Picture, Viewport } from './viewport';

interface Props {
  picture: ReadonlySignal<Picture | null>;
  label: string;
  /** Returns what to call when the viewport goes. */
  onReady: (viewport: Viewport, frame: HTMLElement) => () => void;
  children?: ComponentChildren;
}

interface PlacedLabel {
  text: string;
  x: number;
  y: number;
}

/** Drops a label that would cover an earlier one. */
function placeLabels({ picture, scene }: Viewport): PlacedLabel[] {
  const placed: PlacedLabel[] = [];
  for (const { node, text } of picture?.labels ?? []) {
    const [x, y] = scene.pixelOf(node) ?? [];
    if (x === undefined || y === undefined) continue;
    if (!placed.some((other) => Math.abs(other.x - x) < 48 && Math.abs(other.y - y) < 20))
      placed.push({ text, x, y });
  }
  return placed;
}

function Labels({ labels }: { labels: ReadonlySignal<PlacedLabel[]> }) {
  return labels.value.map(({ text, x, y }) => (
    <span class="node-label" aria-hidden="true" style={{ left: `${x}px`, top: `${y}px` }}>
      {text}
    </span>
  ));
}

export function View({ picture, label, onReady, children }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const unsupported = useSignal(false);
  const labels = useSignal<PlacedLabel[]>([]);
  const gridMm = useSignal(0);

  useEffect(() => {
    const parent = frame.current;
    const viewport = canvas.current && Viewport.create(canvas.current);
    unsupported.value = !viewport;
    if (!viewport || !parent) return;
    viewport.onDrawn = () => {
      labels.value = placeLabels(viewport);
      gridMm.value = viewport.scene.gridPitch();
    };
    viewport.canvas.addEventListener('keydown', (event) => steerCamera(viewport, event));
    const resize = () =>
      viewport.resize(parent.clientWidth, parent.clientHeight, Math.min(devicePixelRatio, 2));
    resize();
    const observer = new ResizeObserver(resize);
    observer.observe(parent);
    const stopShowing = effect(() => {
      try {
        if (picture.value) viewport.show(picture.value);
      } catch (error) {
        reportError(error);
      }
    });
    const release = onReady(viewport, parent);
    return () => {
      release();
      stopShowing();
      observer.disconnect();
      viewport.dispose();
    };
  }, []);

  return (
    <div class="view" ref={frame}>
      <canvas
        ref={canvas}
        tabIndex={0}
        role="img"
        aria-label={`${label}. Arrow keys turn it.`}
        hidden={unsupported.value}
      />
      <Labels labels={labels} />
      {gridMm.value > 0 && <span class="grid-note">Grid {brief(gridMm.value)} mm</span>}
      {unsupported.value && (
        <div class="empty" role="status">
          <MonitorOff size={32} />
          <h2>No 3D view</h2>
          <p>This browser offers no WebGL 2. You can still load, plan, compare and download.</p>
        </div>
      )}
      {children}
    </div>
  );
}
