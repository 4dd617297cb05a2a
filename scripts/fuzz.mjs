// npm run fuzz -- [TARGET...] [--seconds N]

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { announce, output, root, run, Stop } from "./shell.mjs";

/** @param {string} name */
const sample = (name) => readFileSync(join(root, "tests/samples", name), "utf8");
const stored = JSON.parse(sample("version-1-store.json"));
const manifest = { version: 1, files: ["edges.csv", "nodes.csv"], choices: stored.data.choices };
const tables = [sample("edges.csv"), sample("nodes.csv")];

/**
 * Each target's inputs to start from. An input has a text for each of its files.
 * @type {Record<string, { files: string[], starts: string[][] }>}
 */
const TARGETS = {
  tables: {
    files: ["a.csv", "b.csv", "truth.csv"],
    starts: [
      tables,
      ["\ufeffsource,target,Type\n'=a,b;'\u2060=c,Directed\n"],
      [
        ",a,b,c\na,0,1,2\nb,1,0,0\nc,2,0,0\n",
        "node,attribute,value\na,day,1/2/2024\nb,t,\"['x']\"\n",
      ],
      ["a b c d\nb\nc d\n", "a x\na y\n", "id,community\na,1\n"],
      ["source,target,source_x,x2\na,b,1,2\n", "sep=;\nTitle\nid;p\na;x/y\nb;x/z\n"],
    ],
  },
  affiliations: {
    files: ["members.csv", "nodes.csv"],
    starts: [
      ["name,age,Choir,Band,Total\nAda,34,1,0,1\nBen,51,x,1,2\nCleo,9,0,1,1\n"],
      ["director_id,board_id,since\n1,3,2001\n3,3,2002\n3,1,\n", "board_id,city\n3,Oslo\n"],
    ],
  },
  nominations: {
    files: ["survey.csv"],
    starts: [
      [
        'Timestamp,Your name,Friend 1,Friend 2,Who do you dislike?\n1/2/2025 9:10,Ada,Ben,Cleo,"Dan, Ben"\n1/2/2025 9:11,Ben,Ada,,Cleo\n1/2/2025 9:12,Cleo,Ada,Ben,\n',
      ],
      [
        'StartDate,Q1,Q2\nStart Date,Name,Friends\n"{""ImportId"":""startDate""}",,\n2025-01-02,Ada,Ben;Cleo\n2025-01-02,Ben,Ada\n',
      ],
    ],
  },
  mail: {
    files: ["mail.csv"],
    starts: [
      ['Date,From,To,Cc\n2025-02-01,"Lind, Ada <a@x.org>",b@x.org; c@x.org,"d@x.org, a@x.org"\n'],
    ],
  },
  authors: {
    files: ["papers.csv"],
    starts: [
      [
        'Authors,Title,Year\nLee A.; Roe B.; Ek D.,On moss,2010\n"Lee, A., Roe, B. and Ek, D.",On tides,2011\n',
      ],
    ],
  },
  memory: {
    files: ["graph.json"],
    starts: [
      [
        '{"coterie_graph":1,"nodes":["a","b"],"edges":[[0,1]],"weights":[-2],"directed":true,"columns":[{"name":"m","kind":"mode","values":[[0,"1"],[1,"2"]]}],"edge_columns":[{"name":"t","kind":"date","values":[[0,"2024-07-02"]]}]}',
      ],
    ],
  },
  snap: {
    files: ["1.edges", "1.feat", "1.featnames", "1.circles", "1.content"],
    starts: [["1 2\n", "1 0 1\n", "0 a;b\n1 c\n", "c\t1\t2\n", "1\t0\t1\tAI\n"]],
  },
  graphml: { files: ["g.graphml"], starts: [[sample("firm.graphml")]] },
  gexf: {
    files: ["g.gexf"],
    starts: [
      [sample("firm.gexf")],
      [
        '<gexf><edge source="a" target="b" type="directed" intervals="&lt;[1,2]>"><attvalue for="weight" value="2" start="1"/><spells><spell end="3"/></spells></edge></gexf>',
      ],
    ],
  },
  gml: {
    files: ["g.gml"],
    starts: [
      [sample("firm.gml")],
      ['Creator "Gephi"\ngraph [ node [\nid A b\nlabel "&eacute;&#x41;"\n] ]'],
    ],
  },
  pajek: {
    files: ["g.net"],
    starts: [
      [sample("firm.net")],
      ["*Vertices 3 1\n*Matrix\n1 0\n*Arcslist\n1 2\n*Vector v\n*Vertices 3\n1\n"],
    ],
  },
  clu: {
    files: ["g.net", "p.clu", "v.vec"],
    starts: [["firm.net", "firm.clu", "firm.clu"].map(sample)],
  },
  dl: {
    files: ["g.dl"],
    starts: [
      [sample("firm.dl")],
      ["dl nr=2 nc=2 format=nodelist2 labels embedded matrix labels: p q data:\na x y\n!\nb x\n"],
      [
        "dl n=3 nm=2 format=lowerhalf diagonal absent row labels embedded data: a b 1 c 0 2 a b 1 c 1 1",
      ],
      ["dl n=3 format=edgelist1 labels: a,b,c data:\n1 2 -1\nb c\n"],
    ],
  },
  vna: { files: ["g.vna"], starts: [[sample("firm.vna")]] },
  dot: {
    files: ["g.dot"],
    starts: [
      [sample("firm.dot")],
      [
        'strict digraph { /* c */ a:n -> subgraph cluster_x { label=<<b>x</b>>; b, "c" + "d" } [dir=none] }',
      ],
    ],
  },
  gdf: { files: ["g.gdf"], starts: [[sample("firm.gdf")]] },
  xgmml: { files: ["g.xgmml"], starts: [[sample("firm.xgmml")]] },
  sif: { files: ["g.sif"], starts: [[sample("firm.sif")], ["a pp b c\nd\n"]] },
  tgf: { files: ["g.tgf"], starts: [[sample("firm.tgf")]] },
  lgl: { files: ["g.lgl"], starts: [[sample("firm.lgl")]] },
  konect: {
    files: ["out.g", "ent.g.person.name"],
    starts: [[sample("out.firm")], ["% bip dynamic\n1 1 1 5\n2 1 -1 6\n", "a\nb\n"]],
  },
  mtx: {
    files: ["g.mtx"],
    starts: [[sample("small.mtx")], ["%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n"]],
  },
  json: {
    files: ["g.json"],
    starts: [
      [sample("firm.json")],
      [sample("firm-vosviewer.json")],
      ['{"elements":[{"data":{"id":"a","n":NaN}}],"adjacency":[[{"id":1}]]}'],
    ],
  },
  project: {
    files: ["coterie.json", "result.json", "positions.json", "files/0", "files/1"],
    starts: [[JSON.stringify(manifest), stored.result.result, "[[0,0]]", ...tables]],
  },
};

const COVERAGE = [
  "-Cpasses=sancov-module",
  "-Cllvm-args=-sanitizer-coverage-level=3",
  "-Cllvm-args=-sanitizer-coverage-inline-8bit-counters",
  "-Cllvm-args=-sanitizer-coverage-pc-table",
  "-Cllvm-args=-sanitizer-coverage-trace-compares",
];

/** @param {string[]} args */
export function fuzz(args) {
  const options = /** @type {const} */ ({ seconds: { type: "string", default: "180" } });
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (positionals.some((name) => !(name in TARGETS))) {
    throw new Stop(`The targets are ${Object.keys(TARGETS).join(", ")}.`);
  }
  // With a target named, build scripts are spared the flags.
  const host = output("rustc", ["--print", "host-tuple"]) ?? "";
  const build = [
    "build",
    "--locked",
    "--package=coterie-fuzz",
    "--example=read",
    "--features=link",
  ];
  run("cargo", [...build, `--target=${host}`, "--target-dir=target/fuzz"], {
    RUSTFLAGS: COVERAGE.join(" "),
  });
  for (const [name, { files, starts }] of Object.entries(TARGETS)) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    announce(`Fuzzing ${name}`);
    const corpus = join(root, "target/fuzz/corpus", name);
    mkdirSync(corpus, { recursive: true });
    for (const [at, texts] of starts.entries())
      writeFileSync(join(corpus, `start-${at}`), texts.join("\x1c"));
    const limits = [`-max_total_time=${values.seconds}`, "-timeout=10", "-max_len=4096"];
    const reports = [
      `-artifact_prefix=${corpus}-`,
      "-verbosity=0",
      "-print_funcs=0",
      "-print_final_stats=1",
    ];
    const env = { COTERIE_FUZZ: files.join(","), RAYON_NUM_THREADS: "1" };
    run(
      join(root, "target/fuzz", host, "debug/examples/read"),
      [corpus, ...limits, ...reports],
      env,
    );
  }
}
