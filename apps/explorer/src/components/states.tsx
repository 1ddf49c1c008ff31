import type { ComponentChildren, VNode } from 'preact';
import type { Asked } from '../api.js';

/** Renders the answer to a request, or a loading message, or the error. */
export function Loaded<Answer>({
  asked: { answer, fault, retry },
  children,
}: {
  asked: Asked<Answer>;
  children: (answer: Answer) => ComponentChildren;
}): VNode {
  if (answer !== undefined) return <>{children(answer)}</>;
  if (!fault)
    return (
      <p class="loading" role="status">
        Loading…
      </p>
    );
  return (
    <div class="fault" role="alert">
      <strong>This cannot be shown.</strong> {fault.message}{' '}
      {fault.canRetry && (
        <button type="button" onClick={retry}>
          Try again
        </button>
      )}
    </div>
  );
}

export function Empty({ children }: { children: ComponentChildren }): VNode {
  return (
    <p class="empty" role="status">
      {children}
    </p>
  );
}
