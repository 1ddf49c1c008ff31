import type { Attribution, OmbBureau } from '@regdata/domain';
import { departmentNamedIn, isDepartmentItself } from './departments.js';
import { nameKey } from './names.js';

/** Maps the CFR's name for a body to OMB's, where the two differ too much to match. This mapping is model-labelled. */
const OMB_NAMES = new Map(
  Object.entries({
    'Architectural and Transportation Barriers Compliance Board': 'Access Board',
    'Bureau of Indian Affairs': 'Bureau of Indian Affairs and Bureau of Indian Education',
    'Bureau of Prisons': 'Federal Prison System',
    'Committee for Purchase From People Who Are Blind or Severely Disabled':
      'Committee for Purchase from People who are Blind or Severely Disabled, activities',
    'Council on Environmental Quality':
      'Council on Environmental Quality and Office of Environmental Quality',
    'Department of the Air Force': 'Air Force',
    'Department of the Army': 'Army',
    'Department of the Navy': 'Navy, Marine Corps',
    'Government Publishing Office': 'Government Printing Office',
    'International Trade Administration': 'International Trade and Investment Administration',
    'National Security Council': 'National Security Council and Homeland Security Council',
    'Office of Career, Technical and Adult Education': 'Office of Vocational and Adult Education',
  }).map(([cfr, omb]) => [nameKey(cfr), nameKey(omb)]),
);

type Ids = Pick<Attribution, 'agencyId' | 'departmentId'>;
interface Body {
  readonly key: string;
  readonly agencyCode: number;
  readonly bureauCode: number;
}

/** Finds OMB's codes for an agency. Names must have equal keys to match, and an absent or ambiguous name gets no id. */
export class OmbCodes {
  private readonly wholeAgencies: Body[];
  private readonly bureaus: Body[];
  private readonly departmentCodes = new Map<string, number>();

  constructor(list: readonly OmbBureau[]) {
    this.wholeAgencies = list.map(({ agencyName, agencyCode }) => ({
      key: nameKey(agencyName),
      agencyCode,
      bureauCode: 0,
    }));
    this.bureaus = list.map(({ bureauName, ...codes }) => ({ ...codes, key: nameKey(bureauName) }));
    for (const { agencyName, agencyCode } of list) {
      const department = departmentNamedIn(agencyName);
      if (department && !this.departmentCodes.has(department))
        this.departmentCodes.set(department, agencyCode);
    }
  }

  idsOf(agency: string, department: string): Ids {
    if (department === '') {
      const whole = namedIn(agency, this.wholeAgencies);
      return toIds(namedIn(agency, whole ? this.bureausOf(whole.agencyCode) : this.bureaus) ?? whole);
    }
    const departmentId = this.departmentCodes.get(department);
    if (departmentId === undefined) return toIds(undefined);
    const bureaus = this.bureausOf(departmentId);
    if (!isDepartmentItself(agency, department)) return { ...toIds(namedIn(agency, bureaus)), departmentId };
    const secretary = /Secretary/i.test(agency) ? namedIn('Office of the Secretary', bureaus) : undefined;
    return toIds(secretary ?? { key: '', agencyCode: departmentId, bureauCode: 0 });
  }

  /** The name of the department with this OMB code; empty for the code of an independent agency. */
  departmentOf(agencyCode: number | null): string {
    return [...this.departmentCodes].find(([, code]) => code === agencyCode)?.[0] ?? '';
  }

  private bureausOf(code: number): Body[] {
    return this.bureaus.filter(({ agencyCode, bureauCode }) => agencyCode === code && bureauCode !== 0);
  }
}

/** The one body that matches the whole name or, failing that, a run of the name's comma-separated pieces. */
function namedIn(name: string, bodies: readonly Body[]): Body | undefined {
  const pieces = name.replace(/\([^)]*\)/g, '').split(/[,;]/);
  const runs = pieces.flatMap((_first, start) =>
    pieces.slice(start).map((_last, extra) => pieces.slice(start, start + extra + 1).join()),
  );
  for (const names of [[name], runs]) {
    const keys = new Set(names.map(nameKey).flatMap((key) => [key, OMB_NAMES.get(key) ?? key]));
    const found = bodies.filter(({ key }) => key !== '' && keys.has(key));
    if (new Set(found.map((body) => toIds(body).agencyId)).size === 1) return found[0];
  }
  return undefined;
}

function toIds(body: Body | undefined): Ids {
  return body
    ? { agencyId: body.agencyCode * 100 + body.bureauCode, departmentId: body.agencyCode }
    : { agencyId: null, departmentId: null };
}
