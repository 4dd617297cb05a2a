//! Graph files, workbooks and archives: one network reads the same from all of them.

use crate::common::{self, content, gzip, input, json, notes, read, sample, tar, zip};
use serde_json::{Value, json};

fn clean() -> [(&'static str, Vec<u8>); 2] {
    ["edges.csv", "nodes.csv"].map(sample)
}

fn counts(data: &coterie::Dataset) -> [u64; 2] {
    ["nodes", "edges"].map(|key| json(&data.summary())[key].as_u64().unwrap())
}

/// NetworkX, pandas and xlwt wrote the samples, but for those in VNA, DOT, GDF and XGMML.
#[test]
fn every_format_gives_what_the_tables_give_whatever_it_is_called() {
    let expected = content(&input(&clean()));
    for name in [
        "firm.graphml",
        "firm.gexf",
        "firm.gml",
        "firm.net",
        "firm.json",
        "firm.vna",
        "firm.dot",
        "firm.gdf",
        "firm.xgmml",
        "firm.xlsx",
        "firm.xls",
        "firm.ods",
    ] {
        let bytes = sample(name).1;
        for file in [(name, bytes.clone()), ("data.txt", bytes.clone()), ("download", gzip(bytes))]
        {
            assert_eq!(content(&input(&[file])), expected, "{name}");
        }
    }
}

#[test]
fn archives_and_folders_are_opened_and_their_clutter_passed_over() {
    let [(_, edges), (_, nodes)] = clean();
    let folder = [
        ("firm/edges.csv.gz", gzip(&edges)),
        ("firm/more/nodes.csv", nodes),
        ("firm/README.txt", b"Our \"data.\nAda,Zed\n".to_vec()),
        ("firm/logo.png", b"\x89PNG\0\0\0\x0d\xff\xfe\x01".to_vec()),
        ("firm/about.json", b"{\"year\": 2024}".to_vec()),
        ("firm/.DS_Store", b"a,b".to_vec()),
        ("__MACOSX/firm/._edges.csv", b"a,b".to_vec()),
    ];
    let expected = content(&input(&clean()));
    assert_eq!(content(&input(&folder[..6])), expected);
    for packed in
        [zip(&folder), tar(&folder), gzip(tar(&folder)), zip(&[("inner.zip", zip(&folder))])]
    {
        let files = [("firm.bin", packed)];
        assert_eq!(content(&input(&files)), expected);
        assert!(notes(&input(&files)).contains("logo.png was not used"));
    }
}

#[test]
fn of_several_networks_one_is_opened_with_its_own_files() {
    let egos = [
        ("fb/10.edges", "1 2\n2 3\n"),
        ("fb/10.feat", "1 1\n2 0\n3 1\n4 0\n"),
        ("fb/10.circles", ""),
        ("fb/9.edges", "7 8\n"),
        ("fb/9.circles", "c\t7\t8\n"),
    ];
    let files = [("fb.tar.gz", gzip(tar(&egos)))];
    let summary = json(&read(&files).summary());
    assert_eq!((&summary["network"], &summary["networks"]), (&json!("9"), &json!(["9", "10"])));
    assert!(summary["nodes"] == 2 && summary["truth"]["communities"] == 1);
    assert!(notes(&input(&files)).contains("These files hold 2 networks, and \"9\" was opened"));
    assert_eq!(counts(&input(&files).choose("network", "", "10").unwrap().read().unwrap()), [4, 2]);
    let wrong = input(&files).choose("network", "", "11").unwrap().read().unwrap_err();
    assert!(wrong.to_string().ends_with("The networks are \"9\", \"10\"."), "{wrong}");

    let years = [
        ("2023/edges.csv", "source,target\na,b\n"),
        ("2024/edges.csv", "source,target\na,c\n"),
        ("nodes.csv", "id,x\na,1\nz,2\n"),
    ];
    assert_eq!(counts(&read(&[("years.zip", zip(&years))])), [3, 1]);
}

/// The edges as `a-b`, with any weight, and the filled cells as `a.column=value`.
fn gist(name: &str, text: &str) -> String {
    let lines = content(&input(&[(name, text)]));
    let short = lines.iter().filter_map(|line| match line.split('"').collect::<Vec<_>>()[..] {
        ["<edge source=", a, _, b, "/>"] => Some(format!("{a}-{b}")),
        ["<edge source=", a, _, b, _, _, weight] => {
            Some(format!("{a}-{b}:{}", weight.trim_start_matches('>').split('<').next()?))
        }
        [start, _, value] if value != ") = " => {
            Some(start.replace(": ", ".").replace(" (", "=") + &value[4..])
        }
        _ => None,
    });
    let mut short: Vec<_> = short.collect();
    short.sort();
    short.join(" ")
}

#[test]
fn the_dialects_of_json() {
    for text in [
        r#"{"nodes":[{"id":"a","n":1},{"id":"b","n":NaN}],"links":[{"source":"a","target":"b","value":2}]}"#,
        r#"{"links":[{"source":0,"target":1,"weight":2}],"nodes":[{"name":"a","n":1},{"name":"b"}]}"#,
        r#"{"nodes":[{"id":"a","n":1},{"id":"b"}],"links":[{"source":{"id":"a"},"target":{"id":"b"},"value":2}]}"#,
        r#"{"nodes":[{"key":"a","attributes":{"n":1,"x":0,"y":0,"size":3}},{"key":"b"}],"edges":[{"source":"a","target":"b","attributes":{"weight":2}}]}"#,
        r#"{"elements":{"nodes":[{"data":{"id":"a","n":1},"position":{"x":1}}],"edges":[{"data":{"source":"a","target":"b","weight":2}}]}}"#,
        r#"[{"data":{"id":"a","n":1}},{"data":{"id":"e","source":"a","target":"b","weight":2}}]"#,
        r#"{"graph":{"nodes":{"a":{"metadata":{"n":1}}},"edges":[{"from":"a","to":"b","weight":2}]}}"#,
        r#"{"nodes":[{"n":1,"id":"a"},{"id":"b"}],"adjacency":[[{"weight":2,"id":"b"}],[{"weight":2,"id":"a"}]]}"#,
    ] {
        assert_eq!(gist("x", text), "a-b:2 a.n=1", "{text}");
    }
}

#[test]
fn the_finer_points_of_each_format() {
    for (text, expected) in [
        (
            r#"<graphml><key id="k" attr.name="ok" attr.type="boolean"><default>0</default></key><graph>
               <node id="a" labels=":P:Q"><data key="k">1</data><graph><node id="b"><data key="t">x &amp; <![CDATA[<y>]]></data></node></graph></node>
               <edge source="a" target="b"/></graph><graph><node id="c"/><edge source="a" target="c"/></graph></graphml>"#,
            // A key that is for no kind of element in particular gives its default to the edge too.
            "a-b:false a.labels=P;Q a.ok=true b.ok=false b.t=x & <y>",
        ),
        (
            r#"<graphml><key id="d" for="node" yfiles.type="nodegraphics"/><graph><node id="n0"><data key="d">
               <y:Shape><y:NodeLabel>Harp<y:Model/></y:NodeLabel></y:Shape></data></node><edge source="n0" target="n1"/></graph></graphml>"#,
            "n0-n1 n0.label=Harp",
        ),
        (
            r#"<gexf><graph><attributes class="node"><attribute id="0" title="t" type="liststring"><default>z</default></attribute></attributes>
               <nodes><node id="a"><attvalues><attvalue id="0" value="p,q"/></attvalues></node><node id="b"/></nodes>
               <edges><edge source="a" target="b"/><edge source="b" target="a" weight="2"/></edges></graph></gexf>"#,
            "a-b:1 a-b:2 a.t=p;q b.t=z",
        ),
        (
            "graph[node[id 1 label \"A\"]node[id 2 label \"A\"]edge[source 1 target 2 value 4]]",
            "1-2:4 1.label=A 2.label=A",
        ),
        (
            "*Vertices 3\n1 a\n2 b\n3 c\n*Arcslist\n1 2 3\n*Partition side\n*Vertices 3\n1\n1\n2\n",
            "a-b a-c a.side=1 b.side=1 c.side=2",
        ),
        ("*Vertices 3 1\n*Matrix\n2 0\n", "1-2:2"),
        ("%%MatrixMarket matrix array real symmetric\n3 3\n0\n2\n0\n0\n3\n0\n", "1-2:2 2-3:3"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 5\n2 1 5\n", "1-2:5"),
        ("%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 2\n", "row 1-column 2"),
    ] {
        assert_eq!(gist("x", text), expected, "{text}");
    }
}

#[test]
fn xml_is_read_in_the_encoding_that_it_declares() {
    let file = b"<?xml version='1.0' encoding='ISO-8859-7'?><graphml><graph><edge source='\xe1' target='b'/></graph></graphml>";
    assert!(content(&input(&[("g", file)])).contains("α"));
}

#[test]
fn linqs_classes_are_ground_truth_and_no_attribute() {
    let files = [
        ("c.cites", "1\t2\n3\t4\n"),
        ("c.content", "1\t1\t0\tAI\n2\t1\t0\tAI\n3\t0\t1\tDB\n4\t0\t1\tDB\n"),
    ];
    let summary = json(&read(&files).summary());
    assert_eq!(summary["attributes"], json!([{"name": "words", "kind": "tags"}]));
    assert_eq!(summary["truth"], json!({"source": "class", "communities": 2}));
}

#[test]
fn a_damaged_file_names_its_cause() {
    for (name, expected) in [
        ("firm.graphml", "firm.graphml"),
        ("firm.gexf", "firm.gexf"),
        ("firm.gml", "firm.gml"),
        ("firm.json", "not valid JSON"),
        ("firm.xlsx", "damaged"),
        ("firm.xls", "damaged"),
        ("small.mtx", "small.mtx"),
    ] {
        let bytes = sample(name).1;
        let message =
            input(&[(name, &bytes[..bytes.len() * 3 / 4])]).read().unwrap_err().to_string();
        assert!(message.contains(expected), "{name}: {message}");
    }
}

/// The share of pairs within a community that agree in `column`, and that share among all pairs.
fn agreement(files: &[(&str, Vec<u8>)], column: &str) -> [f64; 2] {
    let table = common::exported(&input(files), "table");
    let mut table = csv::Reader::from_reader(&table[..]);
    let header = table.headers().unwrap().clone();
    let [value, community] =
        [column, "community"].map(|title| header.iter().position(|each| each == title));
    let rows: Vec<_> = table.records().map(Result::unwrap).collect();
    let pairs = || (0..rows.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    let agree = |column: Option<usize>, (a, b): (usize, usize)| {
        column
            .is_some_and(|column| !rows[a][column].is_empty() && rows[a][column] == rows[b][column])
    };
    [pairs().filter(|&pair| agree(community, pair)).collect(), pairs().collect()].map(
        |pairs: Vec<_>| {
            pairs.iter().filter(|&&pair| agree(value, pair)).count() as f64 / pairs.len() as f64
        },
    )
}

/// Says how the reading of a case differs from its `expect.json`.
fn differences(files: &[(&str, Vec<u8>)], expected: &Value) -> Vec<String> {
    let data = match input(files).read() {
        Ok(data) => data,
        Err(error) => return vec![error.to_string()],
    };
    let (summary, mut found) = (json(&data.summary()), Vec::new());
    for key in ["nodes", "edges", "weighted"].into_iter().filter(|&key| !expected[key].is_null()) {
        if summary[key] != expected[key] {
            found.push(format!("{key} is {}, and not {}", summary[key], expected[key]));
        }
    }
    let listed = |key: &str| expected[key].as_array().into_iter().flatten();
    let is_attribute = |name: &Value| {
        summary["attributes"].as_array().unwrap().iter().any(|each| each["name"] == *name)
    };
    found.extend(
        listed("columns")
            .filter(|name| !is_attribute(name))
            .map(|name| format!("{name} is no attribute")),
    );
    found.extend(
        listed("not_columns")
            .filter(|name| is_attribute(name))
            .map(|name| format!("{name} is an attribute")),
    );
    if !expected["ids"].is_null() {
        let lines = content(&input(files));
        let absent = listed("ids").filter(|id| !lines.contains(id.as_str().unwrap()));
        found.extend(absent.map(|id| format!("{id} is no node")));
    }
    if let Some(column) = expected["telling"].as_str() {
        let [within, overall] = agreement(files, column);
        // Members are alike if they are at least half-way from chance to full agreement.
        if within.is_nan() || within < (1.0 + overall) / 2.0 {
            found.push(format!("only {within:.2} of the pairs in a community agree in {column}"));
        }
    }
    for (column, values) in expected["attributes"].as_object().into_iter().flatten() {
        let cells = gist(files[0].0, str::from_utf8(&files[0].1).unwrap()).to_lowercase();
        let wanted = values.as_object().unwrap().iter().map(|(node, value)| {
            format!("{node}.{column}={}", value.to_string().trim_matches('"'))
        });
        found.extend(
            wanted.filter(|cell| !cells.contains(cell)).map(|cell| format!("it lacks {cell}")),
        );
    }
    found
}

#[test]
#[ignore = "needs the shared folder"]
fn the_shared_files_read_as_expected() {
    let shared = common::shared("");
    let mut failures = Vec::new();
    let mut check = |folder: &str, prefix: &str, expected: Value| {
        let entries = std::fs::read_dir(shared.join(folder)).unwrap();
        let names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        let files: Vec<_> = (names.iter())
            .filter(|name| name.starts_with(prefix) && *name != "expect.json")
            .map(|name| (&**name, std::fs::read(shared.join(folder).join(name)).unwrap()))
            .collect();
        let found = differences(&files, &expected);
        failures.extend(found.into_iter().map(|what| format!("{folder}/{prefix}: {what}")));
    };
    for case in std::fs::read_dir(shared.join("inputs")).unwrap().map(Result::unwrap) {
        let expected = std::fs::read(case.path().join("expect.json")).unwrap();
        check(
            &format!("inputs/{}", case.file_name().display()),
            "",
            serde_json::from_slice(&expected).unwrap(),
        );
    }
    let listed = std::fs::read_to_string(shared.join("formats/expected.tsv")).unwrap();
    for row in listed.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        let [nodes, edges] = [row[1], row[2]].map(|count| count.parse::<u64>().unwrap());
        check("formats", row[0], json!({"nodes": nodes, "edges": edges}));
    }
    for prefix in ["quaker-", "quakers", ""] {
        check("data/quakers", prefix, json!({"nodes": 96, "edges": 162}));
    }
    check("data/polblogs", "", json!({"nodes": 1490, "edges": 16714}));
    failures.sort();
    assert!(failures.is_empty(), "{} differences:\n{}", failures.len(), failures.join("\n"));
}
