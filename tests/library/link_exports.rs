//! Exports carry out all that the links say, and mark the nodes outside a run's scope.

use crate::common::{content, exported, input, json, notes, request};
use coterie::{Export, Input, Progress, Scope};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

const PIECES: [&str; 14] =
    ["a", "é", "=", "@", "-", "'", "\"", ",", "<&>", ";=", ";'=", "\t+", ";\"-", "'\u{2060}"];

fn rows(bytes: &[u8], separator: u8) -> Vec<Vec<String>> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(bytes);
    reader.records().map(|row| row.unwrap().iter().map(String::from).collect()).collect()
}

/// A network in NetworkX's JSON, with parallel links. The seed's bits choose its kind.
fn awkward(seed: u64) -> Value {
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(seed);
    let [is_directed, has_modes, has_weights, are_distances] =
        [1, 2, 4, 8].map(|bit| seed & bit != 0);
    let mut word = |end: usize| {
        let [a, b] = [(); 2].map(|()| PIECES.choose(&mut random).unwrap());
        format!("{}{b}z{end}", a.trim())
    };
    let (ids, kinds): (Vec<_>, Vec<_>) = (0..8).map(|at| (word(at), word(at))).unzip();
    let nodes = ids.iter().enumerate().map(|(at, id)| match has_modes {
        true => json!({"id": id, "mode": if at < 5 { "p" } else { "q" }}),
        false => json!({"id": id}),
    });
    let links = (0..24).map(|at| {
        let source = at % 5;
        let target = if has_modes { 5 + at % 3 } else { (source + random.random_range(1..8)) % 8 };
        let mut link = json!({"source": ids[source], "target": ids[target], "tie": kinds[at % 3], "year": 1990 + at});
        let weight = random.random_range(if are_distances { 0.0 } else { -5.0 }..5.0_f64);
        if has_weights {
            link[if are_distances { "km" } else { "weight" }] = json!(weight);
        }
        link
    });
    json!({"directed": is_directed, "nodes": nodes.collect::<Vec<_>>(), "links": links.collect::<Vec<_>>()})
}

fn model(given: &Input) -> Vec<Value> {
    let summary = json(&given.read().unwrap().summary());
    let keys = [
        "nodes",
        "edges",
        "weighted",
        "directed",
        "signed",
        "distances",
        "modes",
        "edge_attributes",
    ];
    keys.map(|key| summary[key].clone()).into()
}

fn sorted_links(given: &Input) -> Vec<Vec<String>> {
    let mut links = rows(&exported(given, "links"), b',');
    links.sort();
    links
}

fn assert_round_trips(formats: &[&str]) {
    for seed in 0..32 {
        let files = [("g.json", awkward(seed).to_string())];
        let given = input(&files);
        let summary = json(&given.read().unwrap().summary());
        assert_eq!(
            [&summary["directed"], &summary["signed"], &summary["distances"]],
            [seed & 1 == 1, seed & 12 == 4, seed & 12 == 12]
        );
        assert!(seed & 2 == 0 || summary["modes"][1] == json!({"name": "q", "nodes": 3}));
        assert_eq!(sorted_links(&given).len(), 25);
        for &id in formats {
            let mut files = vec![("out", exported(&given, id))];
            files.extend((id == "links").then(|| ("nodes", exported(&given, "table"))));
            assert_eq!(model(&input(&files)), model(&given), "{id}, seed {seed}");
            assert_eq!(sorted_links(&input(&files)), sorted_links(&given), "{id}, seed {seed}");
        }
    }
}

#[test]
fn graph_files_keep_direction_signs_distances_modes_and_columns() {
    assert_round_trips(&["graphml", "gexf"]);
}

#[test]
fn tables_keep_direction_signs_distances_modes_and_columns() {
    assert_round_trips(&["links", "xlsx"]);
}

#[test]
fn what_the_user_chose_as_mode_and_weight_reads_back_unasked() {
    let graph = json!({
        "nodes": [{"id": "a", "side": "l"}, {"id": "b", "side": "r"}, {"id": "c", "side": "l"}],
        "links": [{"source": "a", "target": "b", "count": 2, "km": 9}, {"source": "c", "target": "b", "count": 3, "km": 4}],
    });
    let files = [("g.json", graph.to_string())];
    for (weight, id) in [("km", "graphml"), ("km", "gexf"), ("none", "graphml"), ("none", "gexf")] {
        let given = input(&files)
            .choose("type", "side", "mode")
            .unwrap()
            .choose("weight", "", weight)
            .unwrap();
        assert_eq!(
            model(&input(&[("out", exported(&given, id))])),
            model(&given),
            "{weight}, {id}"
        );
    }
}

#[test]
fn columns_keep_clear_of_the_names_that_gephi_claims() {
    let graph = json!({
        "directed": true,
        "nodes": [{"id": "a", "Color": "p", "xpos": 1, "ypos": 2, "zpos": 3, "nodelabel": "q", "color": "r", "color_": "s"}],
        "links": [{"source": "a", "target": "b", "color": "t", "type": "u", "edgelabel": "v"}],
    });
    let files = [("g.json", graph.to_string())];
    let graphml = String::from_utf8(exported(&input(&files), "graphml")).unwrap();
    let names: Vec<_> =
        graphml.split("attr.name=\"").filter_map(|rest| rest.split('"').next()).collect();
    assert_eq!(
        names[7..14],
        ["Color_", "xpos_", "ypos_", "zpos_", "nodelabel_", "color__", "color_"]
    );
    assert_eq!(names[18..], ["color_", "type", "edgelabel_"]);
    assert!(!graphml.contains(r#"id="d3""#));
    let header = &rows(&exported(&input(&files), "links"), b',')[0];
    assert_eq!(header[2..], ["Type", "color_", "type_", "edgelabel_"]);
}

#[test]
fn no_cell_is_a_formula_whatever_a_spreadsheet_splits_at() {
    for seed in 0..16 {
        let files = [("g.json", awkward(seed).to_string())];
        for id in ["table", "memberships", "summary", "links"] {
            let text = String::from_utf8(exported(&input(&files), id)).unwrap();
            for part in text.split([';', '\t']).skip(1) {
                assert!(
                    !part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']),
                    "{id}: {part}"
                );
            }
        }
        let given = input(&files);
        let again =
            [files[0].clone(), ("t.csv", String::from_utf8(exported(&given, "table")).unwrap())];
        assert_eq!(content(&input(&again)), content(&given), "seed {seed}");
    }
}

#[test]
fn an_apostrophe_within_a_cell_of_an_earlier_export_stays() {
    let table = "\u{feff}id,community,community_name,community_strength,communities\nx;'=1,1,A,1,1\n'=b,1,A,1,1\n";
    let files = [("t.csv", table), ("edges.csv", "source,target\nx;'=1,=b\n")];
    assert_eq!(exported(&input(&files), "snap"), b"=b\tx;'=1\n");
}

#[test]
fn a_workbook_beside_other_links_gives_only_its_nodes() {
    let files = [
        ("edges.csv", b"source,target\na,b\n".to_vec()),
        ("nodes.csv", b"id,age\na,3\nb,4\n".to_vec()),
    ];
    let again = [files[0].clone(), ("z.xlsx", exported(&input(&files), "xlsx"))];
    assert_eq!(content(&input(&again)), content(&input(&files)));
    assert!(notes(&input(&again)).contains("z.xlsx/Links was not used"));
}

#[test]
fn links_that_fit_no_sheet_are_left_out_of_the_workbook() {
    for (length, sheets) in [(9, 4), (40_000, 3)] {
        let graph = json!({"links": [{"source": "a", "target": "b", "note": "x".repeat(length)}]});
        let bytes = exported(&input(&[("g.json", graph.to_string())]), "xlsx");
        let book = calamine::open_workbook_auto_from_rs(std::io::Cursor::new(bytes)).unwrap();
        assert_eq!(calamine::Reader::sheet_names(&book).len(), sheets);
    }
}

#[test]
fn nodes_outside_the_scope_are_marked_and_unassigned_ones_are_not() {
    let files = [("g.dot", "graph { a -- b -- c -- a -- far; lone }")];
    let (given, progress) = (input(&files), Progress::default());
    let mut scope = Scope::default();
    scope.nodes = "id != far".into();
    let data = given.read().unwrap();
    let report = data.detect(&request("leiden", "").unwrap().scope(scope), &progress).unwrap();
    let text = |id| {
        String::from_utf8(
            Export::named(id).unwrap().bytes(&given, &data, &report, &progress).unwrap(),
        )
        .unwrap()
    };
    for id in ["table", "memberships", "graphml", "gexf", "snap"] {
        let text = text(id);
        let marked: Vec<_> = text.lines().filter(|line| line.contains("(out of scope)")).collect();
        assert!(marked.len() == 1 && marked[0].contains("far"), "{id}: {text}");
    }
    assert!(
        text("table").contains("\nfar,,(out of scope),,\n")
            && text("table").contains("\nlone,,,,\n")
    );
    assert!(text("summary").ends_with("\n,(out of scope),1,,,,\n"));
    for id in ["table", "memberships", "snap"] {
        let scored = input(&files).truth_file("t.json", text("json").into_bytes());
        assert_eq!(
            json(&scored.compare("out", text(id).as_bytes()).unwrap())["scores"]["f1"],
            1.0,
            "{id}"
        );
    }
}
