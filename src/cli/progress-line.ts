import { escapeLogLine, showNumber } from '../common/wording.js';

// Quick work stays silent, and a count is redrawn at most this often.
const QUIET_MS = 300;
const REDRAW_MS = 100;
const ERASE = '\r\u001b[K';

export interface Terminal {
  readonly columns?: number | undefined;
  write(text: string): unknown;
}

/** Shows progress on one line of the terminal, which is redrawn in place and erased at the end. */
export class ProgressLine {
  private latest: [activity: string, done?: number, total?: number] = [''];
  private drawnActivity: string | undefined;
  private nextDraw = Date.now() + QUIET_MS;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly terminal: Terminal) {}

  show(activity: string, done?: number, total?: number): void {
    this.latest = [activity, done, total];
    const wait = this.nextDraw - Date.now();
    // A new activity may block for a long time without another call, so it is drawn at once.
    const isNewActivity = this.drawnActivity !== undefined && this.drawnActivity !== activity;
    if (wait <= 0 || isNewActivity) this.draw();
    // The timer fires only during work that waits, such as a download. Computation blocks it.
    else this.timer ??= setTimeout(() => this.draw(), wait).unref();
  }

  clear(): void {
    this.stopTimer();
    if (this.drawnActivity !== undefined) this.terminal.write(ERASE);
    this.drawnActivity = undefined;
  }

  private draw(): void {
    this.stopTimer();
    const [activity, done = 0, total] = this.latest;
    const counts = total === undefined ? '' : `: ${showNumber(done)} of ${showNumber(total)}`;
    // A line that wrapped could not be erased.
    const text = [...escapeLogLine(activity + counts)].slice(0, (this.terminal.columns || 80) - 1).join('');
    this.terminal.write(ERASE + text);
    this.drawnActivity = activity;
    this.nextDraw = Date.now() + REDRAW_MS;
  }

  private stopTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
