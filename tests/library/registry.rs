//! What must hold for every method.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, OnceLock};

use crate::common::{self, Files, detect, generate, json, read, request, try_detect};
use coterie::{Error, Progress, Report, methods};
use rand::SeedableRng;
use rand::seq::SliceRandom;

fn ids() -> impl Iterator<Item = &'static str> {
    methods().into_iter().map(|method| method.id())
}

fn network(
    nodes: u32,
    pairs: impl IntoIterator<Item = (u32, u32)>,
    cell: fn(u32) -> String,
) -> Files {
    let edges: String = pairs.into_iter().map(|(a, b)| format!("{a},{b}\n")).collect();
    let rows: String = (0..nodes).map(|node| format!("{node},{}\n", cell(node))).collect();
    vec![("edges.csv", format!("source,target\n{edges}")), ("nodes.csv", format!("id,x\n{rows}"))]
}

fn assert_sound(report: &Report, node_count: usize, case: &str) {
    let members = report.communities().iter().map(|community| community.members());
    let distinct: BTreeSet<&[String]> = members.clone().collect();
    let labels: BTreeSet<&str> = report.communities().iter().map(|each| each.label()).collect();
    assert!(distinct.len() == members.len() && labels.len() == members.len(), "{case}: repeats");
    assert!(members.clone().all(|ids| !ids.is_empty()), "{case}: an empty community");
    let assigned: BTreeSet<&String> = members.flatten().collect();
    assert!(report.unassigned().iter().all(|id| !assigned.contains(id)), "{case}");
    assert_eq!(assigned.len() + report.unassigned().len(), node_count, "{case}");
    // JSON has no NaN or infinity, and writes null for them. Only the top level's parents are null.
    let text = report.to_json();
    assert!(!text.replace(r#""parent":null"#, "").contains("null"), "{case}: {text}");
}

#[test]
fn odd_networks_give_a_sound_result_or_a_reason() {
    let cliques = |size: u32, nodes: u32| {
        (0..nodes).flat_map(move |a| (a - a % size..a).map(move |b| (a, b))).collect::<Vec<_>>()
    };
    let shapes = [
        ("one node", 1, vec![]),
        ("edgeless", 6, vec![]),
        ("one edge", 2, vec![(0, 1)]),
        ("complete", 9, cliques(9, 9)),
        ("star", 30, (1..30).map(|leaf| (0, leaf)).collect()),
        ("path", 12, (1..12).map(|node| (node - 1, node)).collect()),
        ("disconnected", 15, cliques(4, 12)),
    ];
    let columns: [fn(u32) -> String; 4] = [
        |_| "same".into(),
        |_| String::new(),
        |node| format!("v{}", node % 3),
        |node| format!("{}", node * node),
    ];
    for (name, nodes, pairs) in shapes {
        for (cell, method) in columns.iter().flat_map(|&cell| ids().map(move |id| (cell, id))) {
            let case = format!("{method} on {name} with {:?}", cell(1));
            match try_detect(&read(&network(nodes, pairs.clone(), cell)), method, "") {
                Ok(report) => assert_sound(&report, nodes as usize, &case),
                Err(Error::Unsuitable(why)) => {
                    assert!(why.contains(" needs ") && why.split(". ").count() > 1, "{case}: {why}")
                }
                Err(other) => panic!("{case}: {other}"),
            }
        }
    }
}

#[test]
fn a_method_that_cannot_run_says_why_and_what_to_try() {
    let ring = || (0..8).map(|node| (node, (node + 1) % 8));
    let (bare, with_teams) = (
        network(8, ring(), |_| String::new()),
        network(8, ring(), |node| format!("t{}", node / 4)),
    );
    for (files, method, settings, expected) in [
        (&bare, "kgcd", "", "KGCD needs attributes"),
        (&bare, "late-fusion", "", "try leiden"),
        (&with_teams, "senc", "", "SENC needs triangles"),
        (&with_teams, "siwo", "", "SIWO needs triangles"),
        (&with_teams, "late-fusion", "structure=siwo", "SIWO needs triangles"),
        (&with_teams, "cesna", "attributes=ego", "Add the network's .egofeat file"),
        (&with_teams, "kgcd", "topics=y", "The topic \"y\" is not a column"),
    ] {
        let message = try_detect(&read(files), method, settings).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    // Nothing else stops a method.
    for method in ids().filter(|id| !["senc", "siwo"].contains(id)) {
        detect(&read(&with_teams), method, "");
    }
}

#[test]
fn a_result_of_one_community_has_a_warning_that_names_the_methods_own_settings() {
    let clique = (0..24).flat_map(|a| (0..a).map(move |b| (a, b)));
    let data = read(&network(24, clique, |node| format!("t{}", node % 2)));
    let mut warned = 0;
    for method in methods() {
        let report = detect(&data, method.id(), "");
        let is_one = report.communities().first().is_some_and(|first| first.members().len() == 24);
        let warning = report.notes().iter().find(|note| note.contains("nearly everything"));
        assert_eq!(warning.is_some(), is_one, "{report}");
        let Some((_, remedy)) = warning.and_then(|note| note.split_once("Try ")) else { continue };
        let params = json(&method)["params"].as_array().unwrap().clone();
        assert!(params.iter().any(|param| remedy.contains(param["name"].as_str().unwrap())));
        for setting in remedy.split([' ', ',']).filter(|word| word.contains('=')) {
            request(method.id(), setting.trim_end_matches('.')).unwrap();
        }
        warned += 1;
    }
    assert!(warned >= 6, "{warned}");
}

#[test]
fn cesna_says_when_its_search_for_the_count_ends_at_the_cap() {
    let triangles = (0..12).flat_map(|a| (a - a % 3..a).map(move |b| (a, b)));
    let data = read(&network(12, triangles, |_| String::new()));
    let says_so = |settings| detect(&data, "cesna", settings).to_string().contains("stops at 4");
    assert!(says_so("") && !says_so("communities=4"));
}

#[test]
fn no_network_at_all_is_refused_by_the_reader() {
    assert!(matches!(
        common::input(&network(0, [], |_| String::new())).read(),
        Err(Error::Unsuitable(_))
    ));
}

#[test]
fn the_ends_of_every_range_give_a_sound_result() {
    let data = read(&generate("planted", "nodes=60 communities=3 degree=8", 1));
    for method in methods() {
        for param in json(&method)["params"].as_array().unwrap() {
            let accepts = &param["accepts"];
            let values: Vec<String> = match accepts["options"].as_array() {
                Some(options) => {
                    options.iter().map(|each| each["value"].as_str().unwrap().into()).collect()
                }
                None if accepts["kind"] == "flag" => vec!["true".into(), "false".into()],
                None if accepts["kind"] == "topics" => vec!["tags".into()],
                None => vec![accepts["min"].to_string(), accepts["max"].to_string()],
            };
            for value in values.into_iter().chain((accepts["auto"] == true).then(|| "auto".into()))
            {
                let setting = format!("{}={value}", param["name"].as_str().unwrap());
                // That one needs an ego network.
                if setting != "attributes=ego" {
                    assert_sound(&detect(&data, method.id(), &setting), 60, &setting);
                }
            }
        }
    }
}

#[test]
fn the_result_is_the_same_on_any_threads_and_in_any_row_order() {
    // Large enough that batches are split between threads.
    let files = generate("planted", "nodes=17000 communities=12 degree=8 link_noise=0.2", 3);
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    let mut shuffle = |(name, text): &(&'static str, String)| {
        let mut lines: Vec<&str> = text.lines().collect();
        lines[1..].shuffle(&mut random);
        (*name, lines.join("\n"))
    };
    let shuffled: Files = files.iter().rev().map(&mut shuffle).collect();
    for method in ids() {
        let [first, others @ ..] =
            [(1, &files), (2, &files), (3, &shuffled)].map(|(threads, files)| {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                pool.install(|| detect(&read(files), method, "").to_json())
            });
        assert!(others.iter().all(|other| *other == first), "{method}");
    }
}

#[test]
fn ground_truth_changes_nothing_but_the_scores() {
    let files = generate("planted", "link_noise=0.4", 1);
    for method in ids() {
        let [with, without] =
            [&files[..], &files[..2]].map(|files| json(&detect(&read(files), method, "")));
        assert_eq!(with["communities"], without["communities"], "{method}");
        assert!(with["scores"]["f1"].is_number() && without["scores"]["f1"].is_null());
    }
}

#[test]
fn progress_only_rises() {
    let data = read(&generate("planted", "", 1));
    for method in ids() {
        let shares = Arc::new(Mutex::new(Vec::new()));
        let heard = shares.clone();
        let progress = Progress::new(move |_, share| heard.lock().unwrap().push(share));
        data.detect(&request(method, "").unwrap(), &progress).unwrap();
        let shares = shares.lock().unwrap();
        assert!(shares.len() > 2 && shares[shares.len() - 1] <= 1.0, "{method}: {shares:?}");
        assert!(shares.is_sorted_by(|a, b| *a <= b + 1e-9), "{method}: {shares:?}");
    }
}

#[test]
fn a_run_cancelled_midway_goes_no_further() {
    let data = read(&generate("planted", "link_noise=0.5", 1));
    for method in ids() {
        let handle = Arc::new(OnceLock::<Progress>::new());
        let own = handle.clone();
        let progress = handle.get_or_init(|| {
            Progress::new(move |_, share| {
                assert!(share < 0.97, "the method ran to its end");
                if share > 0.0 {
                    own.get().unwrap().cancel();
                }
            })
        });
        assert_eq!(
            data.detect(&request(method, "").unwrap(), progress).unwrap_err(),
            Error::Cancelled
        );
    }
}

#[test]
fn wrong_settings_say_what_is_right() {
    for (method, settings, expected) in [
        ("cesnaa", "", "The methods are auto, cesna, "),
        ("leiden", "communities=3", "It has resolution, smallest, tolerance."),
        ("cesna", "communities=2.5", "a whole number from 1 to 10000, or auto"),
        ("cesna", "alpha=NaN", "a number from 0 to 1, or auto"),
        ("cesna", "start=random", "leiden or neighbourhoods"),
    ] {
        let message = request(method, settings).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
