//! What rows say of links: counts, signs, distances, direction and modes.

use coterie::{GraphBuilder, Input};
use serde_json::{Value, json};

use crate::common::{self, detect, exported, input, members, sample};

fn summary(input: &Input) -> Value {
    common::json(&input.read().unwrap().summary())
}

fn table(text: &str) -> Input<'_> {
    Input::new().file("edges.csv", text.as_bytes())
}

/// The exported links, without the header.
fn rows(input: &Input) -> String {
    let text = String::from_utf8(exported(input, "links")).unwrap();
    text.lines().skip(1).collect::<Vec<_>>().join(" ")
}

#[test]
fn repeated_rows_are_a_weight_unless_they_only_list_a_pair_both_ways() {
    assert_eq!(rows(&table("source,target\na,b\na,b\nb,c\na,b\n")), "a,b,3 b,c,1");
    assert_eq!(rows(&table("source,target\na,b\nb,a\nb,c\nc,b\n")), "a,b b,c");
    assert_eq!(rows(&table("source,target,weight\na,b,2\nb,a,2\nb,c,5\nc,b,5\n")), "a,b,2 b,c,5");
    let weighted = |text| summary(&table(text))["weighted"] == true;
    assert!(!weighted("source,target\na,b\nb,a\nb,c\n"));
    assert!(weighted("source,target,time\na,b,1\nb,a,2\nb,c,3\n"));
}

#[test]
fn links_have_a_direction_if_only_some_are_returned() {
    let directed = |input: Input| summary(&input)["directed"] == true;
    let once = "source,target\na,b\nb,c\nc,a\n";
    assert!(!directed(table(once)));
    assert!(directed(table(once).choose("direction", "", "yes").unwrap()));
    assert!(directed(table("source,target\na,b\nb,a\nb,c\n")));
    assert!(directed(table("source,target,weight\na,b,1\nb,a,2\n")));
    assert!(!directed(table("source,target\na,b\nb,a\n")));
}

#[test]
fn signs_come_from_weights_or_from_a_column() {
    for text in [
        "source,target,weight\na,b,1\nb,c,-1\n",
        "source,target,relation\na,b,Ally\nb,c,Enemy\nc,d,neutral\n",
        "source,target,sign\na,b,+\nb,c,−\n",
    ] {
        let read = |rule| summary(&table(text).choose("negative", "", rule).unwrap());
        let found = ["repel", "keep", "drop"]
            .map(|rule| json!([read(rule)["signed"], read(rule)["edges"]]));
        assert_eq!(json!(found), json!([[true, 2], [false, 2], [false, 1]]), "{text}");
    }
    assert_eq!(summary(&table("source,target,note\na,b,-\nb,c,met twice\n"))["signed"], false);
    let both = summary(&table("source,target,weight\na,b,1\na,b,-1\n"));
    assert!(both["signed"] == true && both["edges"] == 1);
}

#[test]
fn near_places_are_close_whatever_the_unit() {
    let places = [("a", 0.0), ("b", 0.0), ("c", 3.0), ("x", 100.0), ("y", 102.0), ("z", 105.0_f64)];
    for (title, unit) in [("distance_km", 1.0), ("travel cost", 1e6)] {
        let mut text = format!("from,to,{title}\n");
        for (index, (a, here)) in places.iter().enumerate() {
            for (b, there) in &places[..index] {
                text += &format!("{a},{b},{}\n", unit * (here - there).abs());
            }
        }
        let groups = |input: Input| members(&detect(&input.read().unwrap(), "leiden", ""));
        assert_eq!(groups(table(&text)), ["a b c", "x y z"]);
        assert_ne!(
            groups(table(&text).choose("weights-are", "", "strengths").unwrap()),
            ["a b c", "x y z"]
        );
    }
}

#[test]
fn a_column_that_every_link_crosses_gives_the_modes_and_is_no_attribute() {
    let nodes = "id,type,bipartite,age\nAda,person,0,30\nBen,person,0,40\nchoir,club,1,\n";
    let files =
        [("edges.csv", "source,target\nchoir,Ada\nchoir,Ben\nchoir,Cleo\n"), ("nodes.csv", nodes)];
    let found = summary(&input(&files));
    assert_eq!(
        found["modes"],
        json!([{"name": "person", "nodes": 3}, {"name": "club", "nodes": 1}])
    );
    assert_eq!(found["attributes"], json!([{"name": "age", "kind": "number"}]));
    assert_eq!(summary(&input(&files).choose("modes", "", "one").unwrap())["modes"], json!([]));

    let files = [("edges.csv", "source,target\nchoir,Ada\nAda,Ben\n"), ("nodes.csv", nodes)];
    assert_eq!(summary(&input(&files))["modes"], json!([]));
    let error = input(&files).choose("type", "type", "mode").unwrap().read().unwrap_err();
    assert!(error.to_string().contains("every link must join"), "{error}");
}

#[test]
fn a_column_that_only_actors_have_stays_an_attribute() {
    let nodes = "id,type,mode\nAda,singer,person\nBen,player,person\nchoir,,club\nband,,club\n";
    let files = [("edges.csv", "source,target\nAda,choir\nBen,band\n"), ("nodes.csv", nodes)];
    assert_eq!(
        summary(&input(&files))["attributes"],
        json!([{"name": "type", "kind": "category"}])
    );
}

#[test]
fn ends_that_never_mix_are_two_modes_unless_they_have_a_direction() {
    let rows: String = (0..12).map(|row| format!("p{},q{}\n", row % 4, row % 3)).collect();
    let modes = |header: &str| {
        let files = [
            ("edges.csv", format!("{header}\n{rows}")),
            ("nodes.csv", "id,age\nalone,3\np1,4\n".into()),
        ];
        summary(&input(&files))["modes"].clone()
    };
    assert_eq!(
        modes("visitor,harbour"),
        json!([{"name": "visitor", "nodes": 5}, {"name": "harbour", "nodes": 3}])
    );
    assert_eq!(modes("citing,cited"), json!([]));
}

#[test]
fn a_graph_from_memory_keeps_its_direction_modes_and_edge_columns_in_a_project() {
    let graph = GraphBuilder::new()
        .weighted_edges([("Ada", "bill 1", 1.0), ("Ben", "bill 1", -1.0)])
        .directed(true)
        .edge_categories("session", [1, 2])
        .edge_numbers("minutes", [5.5])
        .modes([("Ada", "voter"), ("Ben", "voter"), ("bill 1", "bill")]);
    let project = exported(&Input::new().graph(graph), "project");
    let found = summary(&input(&[("saved.coterie", project)]));
    assert!(
        found["directed"] == true && found["signed"] == true && found["modes"][1]["name"] == "bill"
    );
    let columns =
        json!([{"name": "session", "kind": "category"}, {"name": "minutes", "kind": "number"}]);
    assert_eq!(found["edge_attributes"], columns);
}

/// Each project was saved by a release that misread its files. Its `.json` is that release's result.
#[test]
fn projects_of_version_1_open_with_their_results_though_their_files_now_read_otherwise() {
    for (project, result, nodes_today) in [
        ("version-1-two-modes.coterie", "version-1-two-modes.json", 39),
        ("version-1-tgf.coterie", "version-1-tgf.json", 24),
        ("version-1-signs.coterie", "version-1-signs.json", 24),
    ] {
        let expected: Value = serde_json::from_slice(&sample(result).1).unwrap();
        let files = [sample(project)];
        let reopened = [("again.coterie", saved_again(&input(&files)))];
        for input in [input(&files), input(&reopened)] {
            let data = input.read().unwrap();
            let found = common::json(&data.saved_report().unwrap().unwrap());
            for key in ["communities", "unassigned", "scores"] {
                // The stored JSON writes 1.0 as 1.
                let text = |value: &Value| {
                    value.to_string().replace(".0,", ",").replace(".0]", "]").replace(".0}", "}")
                };
                assert_eq!(text(&found[key]), text(&expected[key]), "{project}: {key}");
            }
            assert_eq!(positions(&saved_again(&input)), positions(&files[0].1));
            assert_eq!(found["doubts"][0]["options"][0]["nodes"], nodes_today);
            let today = summary(&input.choose("reading", "", "current").unwrap());
            assert!(today["nodes"] == nodes_today && today["doubts"] == json!([]));
        }
    }
}

fn saved_again(input: &Input) -> Vec<u8> {
    let data = input.read().unwrap();
    let report = data.saved_report().unwrap().unwrap();
    let export = coterie::Export::named("project").unwrap();
    export.bytes(input, &data, &report, &coterie::Progress::default()).unwrap()
}

fn positions(project: &[u8]) -> String {
    let mut zip = zip::ZipArchive::new(std::io::Cursor::new(project)).unwrap();
    std::io::read_to_string(zip.by_name("positions.json").unwrap()).unwrap()
}
