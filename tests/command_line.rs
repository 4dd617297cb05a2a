//! The `coterie` program, run as a user runs it.

use std::path::Path;
use std::process::{Command, Output};

use serde_json::{Value, json};
use tempfile::TempDir;

fn run(folder: &Path, arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_coterie"));
    command.current_dir(folder).args(arguments.split_whitespace()).output().unwrap()
}

fn stdout(folder: &Path, arguments: &str) -> String {
    let output = run(folder, arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn json_of(folder: &Path, arguments: &str) -> Value {
    serde_json::from_str(&stdout(folder, arguments)).unwrap()
}

fn planted() -> TempDir {
    let folder = TempDir::new().unwrap();
    stdout(folder.path(), "generate planted --set nodes=120 --set communities=3 -o .");
    folder
}

#[test]
fn inspect_gives_counts_and_kinds() {
    let folder = planted();
    let found = json_of(folder.path(), "inspect edges.csv nodes.csv --json");
    assert_eq!((&found["nodes"], &found["edges"]), (&json!(120), &json!(960)));
    assert_eq!(
        (&found["attributes"], &found["notes"]),
        (&json!([{"name": "tags", "kind": "tags"}]), &json!([]))
    );
    assert!(stdout(folder.path(), "inspect edges.csv").starts_with("120 nodes, 960 edges\n"));
}

#[test]
fn detect_gives_the_same_bytes_on_any_threads() {
    let folder = planted();
    let command = "detect edges.csv nodes.csv --truth truth.csv --set communities=3 --seed 5";
    let on = |more: &str| stdout(folder.path(), &format!("{command} {more}"));
    assert_eq!(on("--threads 1"), on("--threads 2"));
    assert!(on("").starts_with("Auto found 3 communities among 120 nodes"));
    assert_eq!(on("--json --threads 1"), on("--json --threads 2 -o out.json"));
    assert_eq!(std::fs::read_to_string(folder.path().join("out.json")).unwrap(), on("--json"));

    let found: Value = serde_json::from_str(&on("--json")).unwrap();
    assert_eq!((&found["method"], &found["seed"]), (&json!("auto"), &json!(5)));
    assert_eq!(found["params"]["communities"], 3);
    assert!(found["communities"][0]["members"][0].is_string() && found["unassigned"].is_array());
    assert!(found["scores"]["f1"].as_f64().unwrap() > 0.8);
}

#[test]
fn a_new_seed_is_shown_and_repeats_its_run() {
    let folder = planted();
    let [first, second] =
        [(); 2].map(|()| json_of(folder.path(), "detect edges.csv --json --seed new"));
    assert_ne!(first["seed"], second["seed"]);
    assert_eq!(
        json_of(folder.path(), &format!("detect edges.csv --json --seed {}", first["seed"])),
        first
    );
}

#[test]
fn users_text_stays_text_in_the_table_and_on_the_terminal() {
    let folder = TempDir::new().unwrap();
    let edges = "source,target\n=1+1,\"a,\"\"b\"\"\"\n\x1b[31m,-5\nlone,lone\n";
    std::fs::write(folder.path().join("edges.csv"), edges).unwrap();
    assert!(
        !stdout(folder.path(), "detect edges.csv --method leiden -o out.csv --format memberships")
            .contains('\x1b')
    );
    let table = std::fs::read_to_string(folder.path().join("out.csv")).unwrap();
    let rows: Vec<&str> = table.lines().collect();
    assert_eq!(rows[0], "\u{feff}id,community,label,strength");
    assert!(rows[2].starts_with("-5,1,"));
    assert_eq!(
        rows[3..],
        [r#"'=1+1,2,"node =1+1, a,""b""",1"#, r#""a,""b""",2,"node =1+1, a,""b""",1"#, "lone,,,"]
    );
}

#[test]
fn bad_input_exits_2_with_a_message_and_harms_no_file() {
    let folder = planted();
    std::fs::write(folder.path().join("bad.csv"), "source,target\na,b\nc\n").unwrap();
    let before = std::fs::read(folder.path().join("nodes.csv")).unwrap();
    for (arguments, expected) in [
        ("detect bad.csv", "bad.csv, line 3"),
        ("detect absent.csv", "absent.csv"),
        ("detect nodes.csv --method cesna", "needs links"),
        ("detect edges.csv --method nothing", "no method"),
        ("detect edges.csv --set communities", "NAME=VALUE"),
        ("detect edges.csv --threads 0", "--threads"),
        ("detect edges.csv nodes.csv --truth club", "The columns are \"tags\""),
        ("detect edges.csv nodes.csv -o ./nodes.csv", "one of the input files"),
        ("detect edges.csv -o out.pdf", "must end in one of"),
        ("generate planted -o .", "exists already"),
    ] {
        let output = run(folder.path(), arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{arguments}");
        assert!(message.contains(expected), "{arguments}: {message}");
    }
    assert_eq!(std::fs::read(folder.path().join("nodes.csv")).unwrap(), before);
}

#[test]
fn methods_lists_the_registry() {
    let text = stdout(Path::new("."), "methods");
    assert!(text.contains("--set communities=auto  (a whole number from 1 to 10000, or auto)"));
    let listed = json_of(Path::new("."), "methods --json");
    assert_eq!(listed.as_array().unwrap().len(), coterie::methods().len());
}

#[test]
fn score_gives_what_detect_gave_from_any_form_of_the_result() {
    let folder = planted();
    let (here, network) = (folder.path(), "edges.csv nodes.csv");
    let found = json_of(here, &format!("detect {network} --truth truth.csv --json -o out.json"));
    stdout(here, &format!("detect {network} -o out.csv --format memberships"));
    for result in ["out.json", "out.csv"] {
        assert_eq!(
            json_of(here, &format!("score {result} truth.csv {network} --json"))["scores"],
            found["scores"]
        );
    }
    // SNAP's form: one community a line, with tabs.
    let line = |community: &Value| {
        let ids = community["members"].as_array().unwrap().iter().map(|id| id.as_str().unwrap());
        ids.map(|id| format!("{id}\t")).collect::<String>() + "\n"
    };
    std::fs::write(
        here.join("cmtyvv.txt"),
        found["communities"].as_array().unwrap().iter().map(line).collect::<String>(),
    )
    .unwrap();
    assert_eq!(
        json_of(here, "score cmtyvv.txt truth.csv --json")["scores"]["f1"],
        found["scores"]["f1"]
    );
    assert_eq!(json_of(here, "score cmtyvv.txt out.json --json")["scores"]["overlapping_nmi"], 1.0);
    assert!(stdout(here, "score out.json truth.csv").starts_with("Compared over 120 nodes."));

    std::fs::write(here.join("other.txt"), "a b c\n").unwrap();
    assert_eq!(run(here, "score other.txt truth.csv").status.code(), Some(2));
}

#[test]
fn a_folder_is_read_with_flags_saved_and_opened_again() {
    let folder = planted();
    let (here, flags) = (folder.path(), "--role truth.csv=ignore --type tags=text --weight none");
    let elsewhere = TempDir::new().unwrap();
    let project = elsewhere.path().join("p.coterie").display().to_string();
    let found =
        json_of(here, &format!("detect . {flags} --method louvain --seed 4 --json -o {project}"));
    assert!(found["scores"]["f1"].is_null());
    assert_eq!(json_of(here, &format!("detect {project} --json")), found);
    assert_eq!(
        json_of(here, &format!("inspect {project} --json"))["attributes"][0]["kind"],
        "text"
    );
    let again = json_of(here, &format!("detect {project} --set resolution=2 --json"));
    assert!(
        again["method"] == "louvain" && again["seed"] == 4 && again["params"]["resolution"] == 2.0
    );
    assert!(
        stdout(here, "inspect edges.csv nodes.csv")
            .contains("nodes.csv: nodes; id = id; 120 of its 120 ids in the edges\n  id | tags")
    );
}

#[test]
fn a_batch_answers_each_job_as_detect_does_and_a_bad_job_fails_alone() {
    let folder = planted();
    let files = ["edges.csv", "nodes.csv"];
    let jobs = [
        json!({"id": "a", "files": files, "method": "leiden", "params": {"resolution": 2}, "seed": 3}),
        json!({"files": files, "method": "leiden", "params": {"resolution": 500}}),
        json!({"files": files, "metod": "leiden"}),
        json!([1]),
        json!({"id": 9, "files": ["absent.csv"]}),
        json!({"files": files, "truth": "truth.csv", "flags": ["--ignore", "tags"], "output": ["out.json"]}),
    ];
    std::fs::write(folder.path().join("jobs.jsonl"), jobs.map(|job| format!("{job}\r\n")).concat())
        .unwrap();
    let output = run(folder.path(), "batch jobs.jsonl");
    let answers: Vec<Value> = serde_json::Deserializer::from_slice(&output.stdout)
        .into_iter()
        .map(Result::unwrap)
        .collect();

    let detect =
        |flags| json_of(folder.path(), &format!("detect edges.csv nodes.csv --json {flags}"));
    assert_eq!(
        answers[0],
        json!({"id": "a", "result": detect("--method leiden --set resolution=2 --seed 3")})
    );
    assert_eq!(answers[5], json!({"id": 6, "result": detect("--truth truth.csv --ignore tags")}));
    for (answer, (id, cause)) in answers[1..5].iter().zip([
        (2, "0.01 to 100"),
        (3, "metod"),
        (4, "not a valid job"),
        (9, "absent.csv"),
    ]) {
        assert!(
            answer["id"] == id && answer["error"].as_str().unwrap().contains(cause),
            "{answer}"
        );
    }
    assert!(output.status.code() == Some(2) && folder.path().join("out.json").exists());
}

#[test]
fn a_scope_is_the_same_in_flags_batches_and_projects() {
    let folder = planted();
    let here = folder.path();
    let flags = "--nodes id>=20 --links source!=30 --without tags --min-degree 3 --largest-component --directed";
    let found = json_of(
        here,
        &format!("detect edges.csv nodes.csv --method leiden {flags} --json -o p.coterie"),
    );
    let scope = json!({"links": "source!=30", "directed": true, "without": ["tags"], "nodes": "id>=20",
                       "min_degree": 3, "largest_component": true});
    assert!(found["scope"] == scope && found["out_of_scope"][0] == "0");

    let job = json!({"files": ["edges.csv", "nodes.csv"], "method": "leiden", "scope": scope});
    std::fs::write(here.join("jobs.jsonl"), job.to_string()).unwrap();
    assert_eq!(json_of(here, "batch jobs.jsonl")["result"], found);
    let job = json!({"files": ["edges.csv"], "nodes": "id<99", "scope": {"nodes": "id>9"}});
    std::fs::write(here.join("jobs.jsonl"), job.to_string()).unwrap();
    assert_eq!(json_of(here, "batch jobs.jsonl")["result"]["scope"]["nodes"], "id>9, id<99");
    assert_eq!(json_of(here, "detect p.coterie --json"), found);
    assert_eq!(json_of(here, "detect p.coterie --method louvain --json")["scope"], scope);
    assert!(json_of(here, "detect p.coterie --nodes= --json")["scope"].is_null());
    assert!(stdout(here, "detect p.coterie").contains("Scope: links source!=30; with direction"));
    assert_eq!(run(here, "detect edges.csv --nodes age>3").status.code(), Some(2));
}
