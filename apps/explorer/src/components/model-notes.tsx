import type { Catalog } from '@regdata/query';
import type { VNode } from 'preact';

const ID_SHOWN = 12;

/** Says which model scored which years, since the same parts give other figures under another model. */
export function ModelNotes({ years }: Pick<Catalog, 'years'>): VNode {
  const ids = [...new Set(years.flatMap(({ model_id }) => model_id ?? []))];
  return (
    <>
      {ids.length > 1 && (
        <p class="notice">
          These years were scored by different models, so an industry’s figures cannot all be compared.
        </p>
      )}
      {ids.map((id) => {
        const own = years.filter(({ model_id }) => model_id === id);
        const { builtin, naics_vintage, notice } = own[0]!.model!;
        return (
          <p key={id} class="note model-note">
            Industries{ids.length > 1 && ` of ${own.map(({ year }) => year).join(', ')}`} were scored by{' '}
            <a href={`v1/models/${id}/report`}>
              {builtin === null ? `the trained model ${id.slice(0, ID_SHOWN)}` : `the model “${builtin}”`}
            </a>
            {naics_vintage !== null && `, in the ${naics_vintage} NAICS`}. {notice}
          </p>
        );
      })}
    </>
  );
}
