import { parse } from 'csv-parse/sync';
import { until } from '../support/processes.js';
import { Up } from '../support/stack.js';
import {
  describeInBrowser,
  downloaded,
  launch,
  openPage,
  plottedValues,
  press,
  seriousViolations,
} from './browser.js';

const HOSTILE = '<img src=x onerror=window.hacked=1><script>window.hacked=1</script>';
const SPEC = `name: "${HOSTILE}"
kind: recovery
seed: 1
trials: 20
params:
  algorithm: [l1, omp]
  n: 60
  m: 30
  k: [2, 6, 10, 14, 18, 99]
`;

describeInBrowser('the page, from a first visit to a result', () => {
  const up = new Up();
  let browser, page, problems;
  const marks = () => page.locator('.chart [data-point]');
  const status = (name) => page.locator('.badge', { hasText: name }).waitFor();

  beforeAll(async () => {
    await up.open(['--workers', '0']);
    browser = await launch();
    ({ page, problems } = await openPage(browser, up.url));
  });
  afterEach(async () => {
    expect(await seriousViolations(page)).toEqual([]);
    expect(await page.evaluate(() => window.hacked)).toBeUndefined();
    expect(problems.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await up.close();
  });

  test('offers the examples, and says that there is no worker', async () => {
    await page.getByText('No worker is connected').waitFor();
    // The examples come in a request of their own.
    await page.locator('.examples a').first().waitFor();
    expect(await page.locator('.examples a').count()).toBe(
      (await up.api.all('/v1/examples')).length,
    );
  });

  test('shows mistakes, skipped points and the trial count before submitting', async () => {
    await page.getByRole('link', { name: /^ssmp-vs-l1/ }).click();
    const editor = page.getByLabel('Spec (YAML)');
    await until('the example is in the editor', async () =>
      (await editor.textContent()).includes('name: ssmp-vs-l1'),
    );
    await editor.fill(SPEC.replace('algorithm', 'algoritm'));
    expect(await page.getByRole('alert').textContent()).toMatch(/algoritm.*algorithm/);
    expect(await page.getByRole('button', { name: 'Run experiment' }).isDisabled()).toBe(true);
    // The browser itself logs every refused request.
    expect(problems.splice(0)).toEqual([expect.stringMatching(/status of 4\d\d/)]);

    await editor.fill(SPEC);
    await page.getByText('10 points, 200 trials').waitFor();
    expect(await page.locator('.notice.warning').textContent()).toContain('k is 99');
  });

  test('completes and explains names, and marks every mistake at once', async () => {
    const editor = page.getByLabel('Spec (YAML)');
    await editor.fill(SPEC);
    await editor.pressSequentially('  sig');
    await page
      .locator('.cm-completionInfo', { hasText: 'The family from which x is drawn' })
      .waitFor();
    await page.getByRole('option', { name: 'signal', exact: true }).click();
    await editor.pressSequentially('gau');
    await page.getByRole('option', { name: 'gaussian', exact: true }).click();
    expect(await editor.textContent()).toMatch(/signal: gaussian$/);

    await editor.fill(SPEC.replace('n: 60', 'n: -1').replace('trials: 20', 'trials: many'));
    await page.locator('.cm-lintRange-error', { hasText: 'trials' }).waitFor();
    expect(await page.locator('.cm-lintRange-error').allTextContents()).toEqual(['trials', 'n']);
    await editor.fill(SPEC);
    await page.getByText('10 points, 200 trials').waitFor();
    expect(problems.splice(0).filter((text) => !/status of 400/.test(text))).toEqual([]);
  });

  test('submits, pauses and resumes, and fills in when a worker joins', async () => {
    await press(page, 'Run experiment');
    await page.getByText('Not yet run: 10 points').waitFor();
    expect(await page.locator('h1').textContent()).toBe(HOSTILE);
    expect(await marks().count()).toBe(0);
    await press(page, 'Pause');
    await status('paused');
    await press(page, 'Resume');
    up.start(['worker', '--threads', '1']);
    await status('completed');
    await until('every point is drawn', async () => (await marks().count()) === 10);
  });

  test('plots the values that SQL has, and gives the query for them', async () => {
    const rows = await up.sql('select point_id::int, k::int, success_rate from recovery_results');
    expect(new Set(rows.map((row) => row.success_rate)).size).toBeGreaterThan(3);
    const plotted = await plottedValues(page);
    for (const { point_id: point, k, success_rate: rate } of rows) {
      expect(plotted).toContainEqual({
        point,
        x: expect.closeTo(k, 1),
        y: expect.closeTo(rate, 2),
      });
    }
    await page.getByText('The SQL behind this chart').click();
    const behind = await up.sql(await page.locator('details.sql pre').textContent());
    expect(behind.map((row) => row.success_rate).sort()).toEqual(
      rows.map((row) => row.success_rate).sort(),
    );
  });

  test('downloads the CSV and the figure', async () => {
    const rows = parse(await downloaded(page, 'Results (CSV)'), { columns: true });
    const [{ sum }] = await up.sql('select sum(successes)::int from results');
    expect(rows).toHaveLength(10);
    expect(rows.reduce((total, row) => total + Number(row.successes), 0)).toBe(sum);

    for (const svg of [
      await downloaded(page, 'Figure (SVG)'),
      await up.api.get('/v1/experiments/1/plot.svg'),
    ]) {
      const counts = await page.evaluate((text) => {
        const figure = new DOMParser().parseFromString(text, 'image/svg+xml');
        return ['[data-point]', 'parsererror, script, img'].map(
          (s) => figure.querySelectorAll(s).length,
        );
      }, svg);
      expect(counts).toEqual([10, 0]);
    }
  });

  test("keeps the chart's choices in the address", async () => {
    await page.getByRole('combobox', { name: 'Show' }).selectOption('iterations');
    await page
      .getByRole('region', { name: 'Chart' })
      .getByRole('combobox', { name: 'algorithm' })
      .selectOption('Only l1');
    await page.reload();
    await marks().first().waitFor();
    const rows = await up.sql(
      "select mean_iterations from recovery_results where algorithm = 'l1' order by k",
    );
    expect((await plottedValues(page)).map(({ y }) => y)).toEqual(
      rows.map((row) => expect.closeTo(row.mean_iterations, 1)),
    );
    await page.getByText('Reset the chart').click();
  });

  test("sorts the table, and opens a point's failures, by keyboard", async () => {
    await page.getByRole('button', { name: 'Success rate' }).press('Enter');
    await page.locator('[aria-sort=ascending]').waitFor();
    await page
      .locator('tbody tr:first-child [data-title="Success rate"]', { hasText: /^0\.[0-4]\d\d$/ })
      .waitFor();
    await page
      .getByRole('button', { name: /^Open point/ })
      .first()
      .press('Enter');
    await page.getByRole('img', { name: 'Histogram of Relative error' }).waitFor();
    const command = await page.locator('dialog pre').first().textContent();
    const [, , point, trial] = command.split(' ');
    expect(
      await up.sql('select outcome from trials where point_id = $1 and trial = $2', [point, trial]),
    ).toEqual([{ outcome: 'failure' }]);
    expect((await up.phasegrid(command.split(' ').slice(1))).code).toBe(0);
    expect(await seriousViolations(page)).toEqual([]);
    await page.keyboard.press('Escape');
    await page.locator('dialog').waitFor({ state: 'detached' });
  });

  test('labels the figure, downloads it as it is shown, and keeps that in the spec', async () => {
    await page.getByText('Labels, limits and size').click();
    await page.getByLabel('Name of omp').fill(HOSTILE);
    await page.getByLabel('Name of omp').press('Enter');
    await page.locator('[data-mark=legend]', { hasText: HOSTILE }).waitFor();
    expect(await downloaded(page, 'Figure (PDF)')).toMatch(/^%PDF/);
    expect(await downloaded(page, 'Figure (matplotlib)')).toContain(HOSTILE);
    await press(page, 'Keep in the spec');
    await until(
      'the spec has it',
      async () => (await up.api.experiment(1)).spec.figure?.['label.omp'],
    );
  });

  test('filters the results, and writes a table of those and the methods', async () => {
    await page.getByRole('combobox', { name: 'Filter k' }).selectOption('6');
    await until('two rows are left', async () => (await page.locator('tbody tr').count()) === 2);
    await press(page, 'Table for a paper');
    await page
      .locator('pre', { hasText: /toprule.*\nl1 & [^\n]*\n[^\n]*\n.bottomrule/s })
      .waitFor();
    await press(page, 'Methods');
    await page.locator('pre', { hasText: 'Wilson' }).waitFor();
  });

  test('shows the paired comparison', async () => {
    await press(page, 'Paired comparison');
    const rows = page.getByRole('table', { name: 'Paired comparison' }).locator('tbody tr');
    await rows.first().waitFor();
    expect(await rows.count()).toBe(5);
  });

  test('extends the experiment, and starts a new one from it', async () => {
    await press(page, 'Extend');
    await press(page, 'Run what is missing');
    await page.getByText(/^400 trials/).waitFor();
    await page.getByText('Edit a copy').click();
    await page.getByText('10 points, 400 trials').waitFor();
  });

  test('lists the experiment and the worker, in the dark and at phone width', async () => {
    await page.emulateMedia({ colorScheme: 'dark' });
    await page.setViewportSize({ width: 360, height: 720 });
    // The right edge of whatever reaches furthest, even inside a box that scrolls.
    const pageWidth = () =>
      page
        .locator('body *:not(svg *)')
        .evaluateAll((all) => Math.max(...all.map((part) => part.getBoundingClientRect().right)));
    await page.getByRole('link', { name: 'Experiments' }).click();
    await page.getByRole('table', { name: 'Workers' }).waitFor();
    expect(await seriousViolations(page)).toEqual([]);
    expect(await pageWidth()).toBe(360);
    await page.getByRole('link', { name: HOSTILE }).click();
    await marks().first().waitFor();
    await page.getByRole('table', { name: 'Results' }).waitFor();
    expect(await pageWidth()).toBe(360);
  });

  test('draws a heat map of 10,000 points, and cancels', async () => {
    const params = {
      algorithm: 'omp',
      n: 200,
      m: { from: 101, to: 200, step: 1 },
      k: { from: 1, to: 100, step: 1 },
    };
    const id = await up.api.submit({ name: 'large', kind: 'recovery', trials: 1000, params });
    await up.api.control(id, 'pause');
    await page.setViewportSize({ width: 1200, height: 900 });
    await page.goto(`${up.url}/#/experiments/${id}`);
    const box = await page
      .locator('[data-mark=cells]')
      .first()
      .evaluate((cells) => {
        const frame = cells.parentElement.querySelector('[data-mark=frame] path');
        frame.scrollIntoView();
        return frame.getBoundingClientRect().toJSON();
      });
    await page.mouse.move(box.left + 0.305 * box.width, box.bottom - 0.805 * box.height);
    expect(await page.locator('.tip').textContent()).toMatch(/^m = 131, k = 81\b/);
    page.once('dialog', (dialog) => dialog.accept());
    await press(page, 'Cancel');
    await status('cancelled');
  });

  test('renames, searches, draws two together and deletes', async () => {
    const id = await up.api.run(SPEC.replace(HOSTILE, 'second').replace('seed: 1', 'seed: 2'));
    await page.getByRole('link', { name: 'Experiments' }).click();
    await press(page, `Edit the name and note of experiment ${id}`);
    await page.getByRole('textbox', { name: 'Name' }).fill('renamed');
    await page.getByRole('textbox', { name: 'Note' }).fill('for the referee');
    await press(page, 'Save');
    await page.getByLabel('Choose experiment 1').check();
    await page.getByLabel('Search').fill('referee');
    await page.getByLabel('Choose experiment 1').waitFor({ state: 'detached' });
    await page.getByLabel(`Choose experiment ${id}`).check();
    await press(page, 'Draw together');
    await page.locator('[data-mark=legend]', { hasText: 'l1, renamed' }).waitFor();
    expect(await marks().count()).toBe(20);
    page.once('dialog', (dialog) => dialog.accept());
    await press(page, 'Delete');
    await page.getByLabel(`Choose experiment ${id}`).waitFor();
    expect((await up.api.request('GET', '/v1/experiments/1')).status).toBe(404);
    // The page may ask once more for what it has just deleted.
    expect(problems.splice(0).filter((text) => !/status of 404/.test(text))).toEqual([]);
  });
});
