/** Runs in the page. Lists the controls and text that are cut off, overlap or are squeezed, and in one column those too small to touch. */
export function layoutFaults(): string[] {
  const SLACK_PX = 2;
  const MIN_TOUCH_PX = 40;
  const MIN_LINE_PX = 60;
  const CONTROLS = 'button, select, input, textarea, summary';
  // These place their own content, or show only a part of it on purpose.
  const EXEMPT = '.xterm, svg, [aria-hidden=true], select *, textarea *';
  const faults = new Set<string>();
  const shown: { owner: Element; name: string; left: number; right: number; top: number; bottom: number }[] = [];

  const place = (owner: Element, clipper: Element | null, rect: DOMRect, name: string) => {
    let { left, right, top, bottom } = rect;
    let [scrollsAcross, scrollsDown] = [false, false];
    for (let box = clipper; box; box = box.parentElement) {
      const style = getComputedStyle(box);
      // What sticks covers the content that scrolls under it.
      if (style.position === 'sticky') return;
      const clips = style.overflowX !== 'visible' || /paint|strict|content/.test(style.contain);
      if (style.display === 'contents' || (!clips && box !== document.body)) continue;
      const edge = box.getBoundingClientRect();
      // Only a table or preformatted text may need scrolling sideways.
      scrollsAcross ||=
        style.textOverflow === 'ellipsis' || (/auto|scroll/.test(style.overflowX) && !!owner.closest('table, pre'));
      scrollsDown ||= /auto|scroll/.test(style.overflowY) && edge.height >= 20;
      // Text for screen readers alone is put in a box of one pixel.
      if (edge.width === 1) return;
      const cutAcross = left < edge.left - SLACK_PX || right > edge.right + SLACK_PX;
      const cutDown = top < edge.top - SLACK_PX || bottom > edge.bottom + SLACK_PX;
      if ((cutAcross && !scrollsAcross) || (cutDown && !scrollsDown)) faults.add(`cut off: ${name}`);
      [left, right] = [Math.max(left, edge.left), Math.min(right, edge.right)];
      [top, bottom] = [Math.max(top, edge.top), Math.min(bottom, edge.bottom)];
      if (right <= left || bottom <= top) return;
    }
    shown.push({ owner, name, left, right, top, bottom });
  };

  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const owner = node instanceof Element ? node : node.parentElement!;
    if (node === owner ? !owner.matches(CONTROLS) : !node.textContent!.trim()) continue;
    if (owner.closest(EXEMPT) || !owner.checkVisibility({ visibilityProperty: true })) continue;
    const name = `“${(owner.ariaLabel ?? (node.textContent!.trim() || owner.id || owner.tagName)).replace(/\s+/g, ' ').slice(0, 30)}”`;
    if (node === owner) {
      const rect = owner.getBoundingClientRect();
      place(owner, owner.parentElement, rect, name);
      const { width, height } = (owner.closest('label') ?? owner).getBoundingClientRect();
      const small = Math.min(width, height) < (owner.matches('[type=checkbox], [type=radio]') ? 24 : MIN_TOUCH_PX);
      if (innerWidth < 800 && small) faults.add(`too small to touch: ${name}`);
    } else if (!owner.closest('details:not([open])') || owner.closest('summary')) {
      range.selectNodeContents(node);
      const lines = [...range.getClientRects()].filter(({ width }) => width > 0);
      for (const rect of lines) place(owner, owner, rect, name);
      if (lines.length > 3 && lines.every(({ width }) => width < MIN_LINE_PX) && !owner.closest('pre'))
        faults.add(`squeezed: ${name}`);
    }
  }

  for (const [index, a] of shown.entries()) {
    for (const b of shown.slice(index + 1)) {
      const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
      const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
      if (Math.min(across, down) > SLACK_PX && !a.owner.contains(b.owner) && !b.owner.contains(a.owner))
        faults.add(`${a.name} overlaps ${b.name}`);
    }
  }
  return [...faults];
}
