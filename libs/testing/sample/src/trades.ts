/** An invented agency, and the invented law that it writes about a real NAICS industry. */
export interface Trade {
  readonly industry: string;
  readonly agency: string;
  readonly title: number;
  readonly part: number;
  readonly subject: string;
  readonly duties: readonly string[];
}

export const TRADES: readonly Trade[] = [
  {
    industry: 'Retail Bakeries',
    agency: 'Invented Bureau of Crusts, Department of Agriculture',
    title: 7,
    part: 10,
    subject: 'BREAD AND PASTRY',
    duties: [
      'A baker shall weigh each sourdough loaf before the oven door is opened.',
      'Rye flour must rest in a dry flour bin for one night.',
      'A sourdough loaf may not be sold before the bread crust has cooled.',
      'A proofing basket is required for each batch of bread dough.',
      'Reheating stale pastry in the bread oven is prohibited.',
      'The oven door shall stay shut while the bread dough rises.',
    ],
  },
  {
    industry: 'Breweries',
    agency: 'Invented Office of Foam, Department of Agriculture',
    title: 7,
    part: 120,
    subject: 'ALE AND LAGER',
    duties: [
      'A brewer shall rinse the mash tun after each batch of pale ale.',
      'Malted barley must be milled beside the copper kettle.',
      'A lager cask may not leave the fermenting cellar in warm weather.',
      'A hop ledger is required for each copper kettle.',
      'Adding river water to pale ale is prohibited.',
      'Each lager cask must show the weight of its malted barley.',
    ],
  },
  {
    industry: 'Shellfish Fishing',
    agency: 'Invented Tide Commission',
    title: 50,
    part: 20,
    subject: 'OYSTERS AND CRABS',
    duties: [
      'A harvester shall return each small oyster to the oyster reef.',
      'Each crab pot must carry an orange marker buoy.',
      'A dredge vessel may not cross an oyster reef at low tide.',
      'An escape ring is required in each crab pot.',
      'Hauling a crab pot under a borrowed marker buoy is prohibited.',
      'A dredge vessel shall land its catch before low tide.',
    ],
  },
  {
    industry: 'Charter Bus Industry',
    agency: 'Invented Coach Board, Department of Transportation',
    title: 49,
    part: 30,
    subject: 'TOUR COACHES',
    duties: [
      'A coach driver shall count the tour passengers at each rest stop.',
      'The luggage bay must be latched before a motor coach moves.',
      'A coach driver may not sing on a mountain road.',
      'A spare tire is required on each motor coach.',
      'Carrying tour passengers in the luggage bay is prohibited.',
      'A motor coach shall halt at a rest stop after a mountain road.',
    ],
  },
];
