import type { ComponentChildren, VNode } from 'preact';

interface Props {
  readonly title: string;
  readonly subtitle?: ComponentChildren;
  /** The route of the panel's data, which the reader can download. */
  readonly route?: string;
  readonly children: ComponentChildren;
}

export function Panel({ title, subtitle, route, children }: Props): VNode {
  return (
    <section class="panel" aria-label={title}>
      <div class="panel-head">
        <div>
          <h2>{title}</h2>
          {subtitle && <p class="subtitle">{subtitle}</p>}
        </div>
        {route && (
          <a class="download" href={csvRoute(route)} download aria-label={`Download CSV: ${title}`}>
            Download CSV
          </a>
        )}
      </div>
      {children}
    </section>
  );
}

function csvRoute(route: string): string {
  const [path, query] = route.split('?');
  const parameters = new URLSearchParams(query);
  for (const paging of ['limit', 'offset', 'page', 'at']) parameters.delete(paging);
  parameters.set('format', 'csv');
  return `${path!}?${parameters.toString()}`;
}

export function KeyFigures({
  figures,
}: {
  figures: readonly { label: string; value: string; note?: ComponentChildren }[];
}): VNode {
  return (
    <dl class="key-figures">
      {figures.map(({ label, value, note }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd class="value">{value}</dd>
          {note && <dd>{note}</dd>}
        </div>
      ))}
    </dl>
  );
}
