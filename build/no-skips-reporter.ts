import type { Reporter, Suite } from '@playwright/test/reporter';

/** Fails a Playwright run in which a test was skipped, so that CI cannot pass by testing less. */
export default class NoSkipsReporter implements Reporter {
  private suite?: Suite;

  onBegin(_config: unknown, suite: Suite): void {
    this.suite = suite;
  }

  async onEnd(): Promise<{ status: 'failed' } | undefined> {
    const skipped = this.suite?.allTests().filter((test) => test.outcome() === 'skipped') ?? [];
    for (const test of skipped) console.error(`Skipped, which in CI is a failure: ${test.title}`);
    return skipped.length > 0 ? { status: 'failed' } : undefined;
  }
}
