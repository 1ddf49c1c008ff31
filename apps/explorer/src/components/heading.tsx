import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';

interface Props {
  readonly title: string;
  /** A line above the title, which says what kind of page this is or links back. */
  readonly kicker?: ComponentChildren;
  readonly children?: ComponentChildren;
}

export function Heading({ title, kicker, children }: Props): VNode {
  useEffect(() => void (document.title = `${title} – RegData`), [title]);
  return (
    <div class="heading">
      {kicker && <p class="kicker">{kicker}</p>}
      <h1>{title}</h1>
      {children && <p class="lead">{children}</p>}
    </div>
  );
}
