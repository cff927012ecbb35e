import { useEffect, useRef } from 'preact/hooks';
import type { Pattern } from '../core/types';
import { scaleColours } from '../view/Legend';

/** The local graph as flattened, with its nodes coloured by their place in the matrices. */
export function Flattening({ pattern: { flat, edges, centre } }: { pattern: Pattern }) {
  const [xs, ys] = [flat.map(([x]) => x), flat.map(([, y]) => -y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const [width, height] = [Math.max(...xs) - left, Math.max(...ys) - top];
  const dot = Math.max(width / 1.6, height, 1) / 62;
  const colours = scaleColours('viridis');
  const view = [left - 3 * dot, top - 3 * dot, width + 6 * dot, height + 6 * dot];
  return (
    <svg class="flattening" role="img" aria-label="The local graph, flattened" viewBox={view.join(' ')}>
      <path d={edges.map(([a, b]) => `M${xs[a]} ${ys[a]}L${xs[b]} ${ys[b]}`).join('')} />
      {xs.map((x, place) => (
        <circle
          key={place}
          cx={x}
          cy={ys[place]}
          r={dot}
          fill={colours[Math.floor((place / xs.length) * colours.length)]}
        />
      ))}
      <circle class="centre" cx={xs[centre]} cy={ys[centre]} r={1.9 * dot} />
    </svg>
  );
}

const CHANNELS = [
  ['A', 'now'],
  ['A†', 'a step ago'],
  ['A‡', 'two ago'],
] as const;

function Matrix({ pattern, channel }: { pattern: Pattern; channel: 0 | 1 | 2 }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [symbol, when] = CHANNELS[channel];
  const side = pattern.nodes.length;
  useEffect(() => {
    const pen = canvas.current?.getContext('2d');
    if (!pen) return;
    pen.clearRect(0, 0, side, side);
    for (const [row, column, ...values] of pattern.entries) {
      pen.globalAlpha = Math.min(Math.abs(values[channel]), 1);
      pen.fillStyle = values[channel] > 0 ? '#2f86d6' : '#e69f00';
      pen.fillRect(column, row, 1, 1);
      if (row !== column) pen.fillRect(row, column, 1, 1);
    }
  }, [pattern]);
  return (
    <figure>
      <canvas
        ref={canvas}
        width={side}
        height={side}
        class={side < 60 ? 'coarse' : undefined}
        role="img"
        aria-label={`State matrix ${symbol}`}
      />
      <figcaption>
        {symbol} <span class="muted">{when}</span>
      </figcaption>
    </figure>
  );
}

export function StateMatrices({ pattern }: { pattern: Pattern }) {
  return (
    <>
      <div class="matrices">
        <Matrix pattern={pattern} channel={0} />
        <Matrix pattern={pattern} channel={1} />
        <Matrix pattern={pattern} channel={2} />
      </div>
      <small class="muted">
        The first {pattern.nodes.length} of {pattern.size} rows; the rest are zero. Blue is an open edge, or
        on the diagonal a node's value; orange may be passed again.
      </small>
    </>
  );
}
