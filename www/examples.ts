// The examples. scripts/examples.mjs writes their files at build time.

export interface Link {
  text: string;
  url: string;
}

export interface Example {
  /** In links, so it must never change. */
  id: string;
  title: string;
  description: string;
  files: string[];
  source: Link;
  licence: Link;
}

export const examples: Example[] = [
  {
    id: "countries",
    title: "Countries of the world",
    description: "Who borders whom, with languages, currencies and a hierarchy of regions.",
    files: ["borders.csv", "countries.csv", "hierarchy.csv"],
    source: { text: "world-countries", url: "https://github.com/mledoze/countries" },
    licence: { text: "ODbL 1.0", url: "https://opendatacommons.org/licenses/odbl/1.0/" },
  },
];

export function fetchFiles(example: Example): Promise<File[]> {
  const fetchFile = async (name: string): Promise<File> => {
    const response = await fetch(`examples/${name}`);
    if (!response.ok) throw new Error(`The example's file ${name} could not be loaded.`);
    return new File([await response.blob()], name);
  };
  return Promise.all(example.files.map(fetchFile));
}
