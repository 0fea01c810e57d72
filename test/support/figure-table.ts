// A Playwright reporter that ends the benchmark with its figures, as the table of docs/performance.md.
import { cpus } from 'node:os';
import type { Reporter, TestCase, TestResult } from '@playwright/test/reporter';
import { format } from 'oxfmt';
import type { Figure } from './figures';

export default class FigureTable implements Reporter {
  private readonly figures: (Figure & { load: number })[] = [];

  onTestEnd(_: TestCase, { annotations }: TestResult) {
    for (const { type, description = '' } of annotations)
      if (type === 'figure') this.figures.push(JSON.parse(description) as Figure & { load: number });
  }

  async onExit() {
    if (this.figures.length === 0) return;
    const rows = this.figures.map(({ work, result, baseline = '', target }) =>
      target?.met === false
        ? [work, `**${result}**`, baseline, `${target.text}: **missed**`]
        : [work, result, baseline, target?.text ?? ''],
    );
    const table = [['Work', 'Inkwire', 'Baseline', 'Target'], ['-', '-', '-', '-'], ...rows];
    const load = Math.max(...this.figures.map((figure) => figure.load));
    console.log(`\n${(await format('figures.md', table.map((cells) => `| ${cells.join(' | ')} |`).join('\n'))).code}`);
    console.log(`The load was up to ${load.toFixed(1)} on ${cpus().length} cores.`);
  }
}
