import { describe, expect, test } from 'vitest';
import { withHost } from '../support/fixtures';
import { startStaticHost } from '../support/hosts.js';
import { cube, gridPair, metalSquare, obj, tower, towerRows } from '../support/models';

const site = withHost(startStaticHost);

describe('load, with no server', () => {
  test('opens an example, a dropped pair, and a pair that comes in halves', async () => {
    const studio = await site.open();
    await studio.sees('No server');
    await studio.page.locator('.thumbnail img').first().waitFor();
    await studio.expectAccessible();
    await studio.click(/Honeycomb panel/);
    await studio.sees('Ready to plan as continuous fibre');
    await studio.expectAccessible();

    const dataTransfer = await studio.page.evaluateHandle((files) => {
      const transfer = new DataTransfer();
      for (const { name, text } of files) transfer.items.add(new File([text], name));
      return transfer;
    }, gridPair(4));
    await studio.page.dispatchEvent('body', 'drop', { dataTransfer });
    await studio.expectFact('Size', '30 × 30 mm');
    await studio.expectFact('Edges', '24');

    const [nodes, edges] = gridPair(3);
    await studio.choose(edges);
    await studio.sees('That could not be opened');
    await studio.choose(nodes);
    await studio.expectFact('Edges', '12');
  });

  test('reports clean-up, asks about units and up axis, and keeps the model when a file is refused', async () => {
    const studio = await site.open();
    const [nodes, edges] = towerRows(6, 3);
    const inMetresWithYUp = nodes.map(([x, y, z]) => [x / 1000, z / 1000, -y / 1000]);
    await studio.choose(obj('odd', inMetresWithYUp, [...edges, edges[0]]));
    await studio.sees(/duplicate|repeated|twice/);
    await studio.click(/^Metres/);
    await studio.expectFact('Size', '36 × 32 × 36 mm');
    await studio.click('Y is up');
    await studio.expectFact('Size', '36 × 36 × 32 mm');
    await studio.expectFact('Grounded nodes', '6');

    await studio.choose({ name: 'broken.obj', text: 'v 0 0 0\nv 1 0 0\nl 1 9\n' });
    await expect.poll(() => studio.page.getByRole('alert').innerText()).toMatch(/broken\.obj.*3.*9/s);
    await studio.expectFact('Struts', '42');
    await studio.expectAccessible();

    // Placing it outlasts both a reload and a change of the import settings.
    await studio.load(tower());
    await studio.type('Scale by', '2');
    await studio.click('About X');
    await studio.expectFact('Size', '72 × 64 × 72 mm');
    await studio.sees('Saved in this browser');
    await studio.page.reload();
    await studio.page.getByText('Import settings').click();
    await studio.page.getByLabel('Units').selectOption('cm');
    await studio.expectFact('Size', '720 × 640 × 720 mm');
  });

  test('reads a solid again for the process that is chosen', async () => {
    const studio = await site.open();
    await studio.choose(cube(2));
    await studio.click(/^Centimetres/);
    await studio.expectFact('Size', '20 × 20 × 20 mm');
    await studio.type('Scale by', '0,5');
    await studio.expectFact('Size', '10 × 10 × 10 mm');
    await studio.click('Wire frame');
    await studio.expectFact('Struts', '12');
    await studio.click('Metal powder bed');
    await studio.expectFact('Layers', '200');
    await studio.click('Settings');
    await studio.type('Hatch pitch', '1');
    await studio.sees('A whole part needs a server');
    await studio.expectAccessible();

    // A reload keeps the solid, and does not turn it into one layer.
    await studio.click('Part');
    await studio.sees('Saved in this browser');
    await studio.page.reload();
    await studio.expectFact('Layers', '200');
    await studio.type('Layer number', '201');
    await studio.sees('The layers are 1 to 200');
    await studio.type('Layer number', '7');
    await studio.click('Study layer 7');
    await studio.expectFact('Cells', '100');
    expect(await studio.page.getByLabel('Name').inputValue()).toBe('cube, layer 7 of 200');
    await studio.planQuickly('zigzag');
    await studio.sees('for this one layer. It is not a whole part');
    await studio.click('Back to the whole part');
    await studio.expectFact('Layers', '200');
  });

  test('leaves a very large frame unchecked, and still offers to plan it', async () => {
    const studio = await site.open();
    await studio.choose(obj('vast', ...towerRows(100, 68)));
    await studio.sees('too large to check in the browser');
    expect(await studio.button('Start planning').isEnabled()).toBe(true);
  });

  test('marks unprintable struts on the model, until they are deleted', async () => {
    const studio = await site.open();
    const [nodes, edges] = towerRows(6, 3);
    await studio.choose(obj('adrift', [...nodes, [0, 0, 50], [15, 0, 50]], [...edges, [18, 19]]));
    await studio.sees('This cannot be printed as it is');
    await expect.poll(async () => (await studio.pixels()).red).toBeGreaterThan(100);
    await studio.click('Select the 1 strut in red');
    await studio.page.keyboard.press('Delete');
    await studio.sees('Ready to plan as wire frame');
    await expect.poll(async () => (await studio.pixels()).red).toBe(0);
  });
});

describe('edit', () => {
  test('selects, splits, adds, moves and deletes, with undo, and a reload loses nothing', async () => {
    const studio = await site.open();
    const { mouse, keyboard } = studio.page;
    await studio.load(...gridPair(4));
    const [corner, next, diagonal] = [
      await studio.placeOf(0),
      await studio.placeOf(1),
      await studio.placeOf(5),
    ];
    const edgePx = next[0] - corner[0];

    await mouse.click(corner[0] + edgePx / 2, corner[1]);
    await studio.click('Split');
    await studio.expectFact('Nodes', '17');
    await keyboard.press('Escape');
    await studio.click('Add nodes and edges');
    await mouse.click(...corner);
    await mouse.click(...diagonal);
    await mouse.click(diagonal[0] + edgePx / 2, diagonal[1] - edgePx / 2);
    await studio.expectFact('Edges', '27');

    await keyboard.press('m');
    await studio.drag(next, [next[0], next[1] - edgePx / 5]);
    expect(Number(await studio.page.getByLabel('Y', { exact: true }).inputValue())).toBeCloseTo(2, 0);
    await studio.click('Undo move');
    expect(await studio.page.getByLabel('Y', { exact: true }).inputValue()).toBe('0');
    await studio.type('Y', '10');
    await studio.sees(/has no length/);
    await studio.type('Y', '3');

    await keyboard.press('Escape');
    await keyboard.down('Shift');
    await studio.drag([corner[0] - 20, corner[1] + 20], [corner[0] + 20, corner[1] - edgePx - 20]);
    await keyboard.up('Shift');
    await studio.sees('2 nodes');
    await keyboard.press('Delete');
    await studio.expectFact('Nodes', '16');
    await keyboard.press('Control+z');
    await studio.expectFact('Nodes', '18');
    await keyboard.press('Control+Shift+z');

    await studio.page.reload();
    await studio.expectFact('Nodes', '16');
    const saved = await studio.download('Save the model');
    await studio.choose(tower());
    await studio.expectFact('Nodes', '18');
    await studio.click('Open');
    await studio.click(/^Grid.*edited/);
    await studio.expectFact('Nodes', '16');
    await studio.choose({ name: saved.name, text: saved.bytes.toString() });
    await studio.sees('Import settings');
    await studio.type('By number', '0');
    expect(await studio.page.getByLabel('Y', { exact: true }).inputValue()).toBe('3');
  });

  test('keeps what is typed into a field before its last value has been painted', async () => {
    const studio = await site.open();
    await studio.load(...gridPair(4));
    const field = studio.page.getByLabel('By number');
    await field.evaluate(async (input: HTMLInputElement) => {
      const enter = (text: string, type: 'input' | 'change') => {
        input.value = text;
        input.dispatchEvent(new Event(type, { bubbles: true }));
      };
      enter('5', 'change');
      // The page renders in a microtask, so this comes after the render and before the next frame.
      await Promise.resolve();
      enter('5, 6', 'input');
    });
    await studio.sees(/^Node 5$/);
    expect(await field.inputValue()).toBe('5, 6');
  });

  test('paints grounded nodes, picks the start, and places the model', async () => {
    const studio = await site.open();
    const [nodes, edges] = towerRows(6, 3);
    await studio.load(
      obj(
        'raised',
        nodes.map(([x, y, z]) => [x, y, z + 7]),
        edges,
      ),
    );
    const [onBed, above] = [await studio.placeOf(5), await studio.placeOf(11)];
    await studio.click('Pick the start');
    await studio.page.mouse.click(...above);
    await studio.sees(/must start from a node on the bed/);
    await studio.page.mouse.click(...onBed);
    await studio.page.locator('.node-label', { hasText: 'Start' }).waitFor();
    await studio.click('Paint grounded nodes');
    await studio.page.mouse.click(...above);
    await studio.expectFact('Grounded nodes', '7');

    await studio.click(/^Drop to the bed/);
    await studio.type('Scale by', '2');
    await studio.planQuickly();
    await studio.click('Print');
    const [, first] = (await studio.download('Waypoints (CSV)')).bytes.toString().split('\n');
    expect(first.split(',').slice(1, 4).map(Number)).toEqual(
      [2 * nodes[5][0], 2 * nodes[5][1], 0].map((mm) => expect.closeTo(mm, 3)),
    );

    await studio.click('Part');
    await studio.click('About X');
    await studio.expectFact('Size', '72 × 64 × 72 mm');
    await studio.click('Preview');
    await studio.sees('have changed since this plan was made');
  });

  test('paints and erases metal cells', async () => {
    const studio = await site.open();
    await studio.load(metalSquare(12));
    const [from, to] = [await studio.placeOf(62), await studio.placeOf(66)];
    await studio.click('Erase cells');
    await studio.page.getByLabel('Brush').fill('1');
    await studio.drag(from, to);
    await studio.expectFact('Cells', '139');
    await studio.click('Paint cells');
    await studio.page.mouse.click(...from);
    await studio.expectFact('Cells', '140');
    await studio.page.reload();
    await studio.expectFact('Cells', '140');
  });

  test('keeps both versions of a model that two tabs edit', async () => {
    const studio = await site.open();
    await studio.load(tower());
    await studio.type('Name', 'common');
    await studio.sees('Saved in this browser');
    const other = await studio.page.context().newPage();
    await other.goto(site.host.url);
    await other.getByRole('button', { name: /^common/ }).click();
    await other.getByLabel('Name').fill('theirs');
    await other.getByLabel('Name').press('Enter');
    await other.getByText('Saved in this browser').waitFor();
    await other.close();
    await studio.type('Name', 'ours');
    await studio.sees('Saved in this browser');
    await studio.page.reload();
    expect(await studio.page.getByLabel('Name').inputValue()).toBe('ours');
    await studio.click('Open');
    await studio.button(/^theirs/).waitFor();
  });
});

describe('preview', () => {
  test("shows a clicked node's local graph, its state, and its similarity to another's", async () => {
    const studio = await site.open();
    await studio.load(...gridPair(7));
    const [middle, beside, corner] = [
      await studio.placeOf(24),
      await studio.placeOf(25),
      await studio.placeOf(0),
    ];
    await studio.click('Settings');
    await studio.click('Local graph');
    await studio.type('Rings', '0');
    await studio.sees(/Rings is '0', but must be at least 1/);
    await studio.type('Rings', '2');
    await studio.changesView(() => studio.page.mouse.click(...middle));
    await studio.sees('13 nodes, 16 edges');
    expect(await studio.page.getByRole('img', { name: /State matrix/ }).count()).toBe(3);
    expect(await studio.page.locator('.flattening circle:not(.centre)').count()).toBe(13);
    await studio.click(/^Pin/);
    await studio.page.mouse.click(...corner);
    await studio.sees('6 nodes, 6 edges');
    expect(Number(await studio.fact('ρ to node 24'))).toBeLessThan(0.5);
    await studio.page.mouse.click(...beside);
    await studio.expectFact('ρ to node 24', '1.32');
    await studio.expectAccessible();
  });

  test('steps by hand, with rewards that follow their weights', async () => {
    const studio = await site.open();
    await studio.load(...gridPair(4));
    await studio.type('By number', '1');
    await studio.click('Start here');
    await studio.click('Settings');
    await studio.click('Step by hand');
    await studio.click(/^To node 5/);
    await studio.sees('1 step · at node 5');
    const turnTerm = async () =>
      Number(
        /Turn (?!angle)(\S+)/.exec(await studio.button(/^To node 9/).innerText())?.[1].replace('−', '-'),
      );
    expect(await studio.button(/^To node 6/).innerText()).toContain('Turn angle 90°');
    await studio.sees(/^Network 0$/);
    await studio.sees(/^Network −\d/);
    const before = await turnTerm();
    expect(Math.abs(before)).toBeGreaterThan(0);
    await studio.page.getByLabel('Turn weight').fill('3');
    await expect.poll(turnTerm).toBeCloseTo(3 * before, 1);
    await studio.expectAccessible();
    await studio.click('Take back');
    await studio.sees('0 steps · at node 1');

    await studio.load(metalSquare());
    await studio.expectFact('Cells', '144');
    await studio.click('Settings');
    await studio.click(/25 times/);
    await studio.sees(/^Preheat temperature [\d.,]+\sK/);

    // After a step aside, turning back along the fresh track would meet its heat.
    await studio.click('Part');
    await studio.type('By number', '0');
    await studio.click('Start here');
    await studio.click('Settings');
    for (const node of [1, 2, 3, 15]) await studio.click(new RegExp(`^To node ${node}\\b`));
    await expect
      .poll(() => studio.button(/^To node 14\b/).innerText())
      .toMatch(/Held back at [\d.,]+\sK: the cell is too hot/);
  });

  test('shows in red where the head would collide', async () => {
    const studio = await site.open();
    await studio.load(
      obj(
        'arch',
        [
          [0, 0, 0],
          [14, 0, 30],
          [28, 0, 0],
        ],
        [
          [0, 1],
          [1, 2],
        ],
      ),
    );
    await studio.click('Settings');
    await studio.click('Step by hand');
    await studio.sees(/^Sag .* tilt 0°/);
    expect((await studio.pixels()).red).toBe(0);
    await studio.click('Take the best');
    await studio.sees('Unturned, the head would hit 1 strut');
    await expect.poll(async () => (await studio.pixels()).red).toBeGreaterThan(100);
  });
});
