//! A reading is judged by what comes out of it.

use coterie::Input;
use serde_json::{Value, json};

use crate::common::{content, input, json, notes, read_folder, shared};
use crate::typed_tables::{
    NAMES, friends, links, pairs, pairs_in, people, plain_links, summary, table, ticks,
};
use crate::workbooks::workbook;

fn all_pairs(header: &str, cells: impl Fn(usize, usize) -> String) -> String {
    let pairs = (0..12).flat_map(|a| (0..a).map(move |b| (a, b)));
    table(header, pairs.map(|(a, b)| format!("{},{},{}", NAMES[a], NAMES[b], cells(a, b))))
}

fn are_friends(a: usize, b: usize) -> bool {
    friends(a).contains(&b) || friends(b).contains(&a)
}

/// Follows each option of the only doubt, checks its counts, and returns them.
fn options(input: &Input) -> Vec<[u64; 2]> {
    let found = json(&input.read().unwrap().summary());
    let [doubt] = &found["doubts"].as_array().unwrap()[..] else { panic!("{}", found["doubts"]) };
    let counts = |of: &Value| ["nodes", "edges"].map(|key| of[key].as_u64().unwrap());
    let follow = |option: &Value| {
        let choices = option["choices"].as_array().unwrap().iter();
        let chosen = choices.fold(input.clone(), |all, choice| {
            let [what, of, value] =
                ["what", "of", "value"].map(|key| choice[key].as_str().unwrap());
            all.choose(what, of, value).unwrap()
        });
        let other = json(&chosen.read().unwrap().summary());
        assert_eq!((counts(&other), &other["doubts"]), (counts(option), &json!([])));
        counts(option)
    };
    doubt["options"].as_array().unwrap().iter().map(follow).collect()
}

#[test]
fn a_plainly_better_reading_is_taken_with_a_note() {
    let named = |a: usize, b: usize| format!("{},{}", NAMES[a], NAMES[b]);
    for (text, fault) in [
        (all_pairs("wer,wen,kennt", |a, b| u8::from(are_friends(a, b)).to_string()), "every pair"),
        (all_pairs("wer,wen,kennt", |a, b| are_friends(a, b).to_string()), "every pair"),
        (links("beleg,wer,wen", |number, a, b| format!("R{number},{}", named(a, b))), "no links"),
    ] {
        let files = [("x.csv", &text)];
        assert_eq!(pairs(&input(&files)), pairs_in(&plain_links()), "{text}");
        assert!(notes(&input(&files)).lines().next().unwrap().contains(fault), "{text}");
        assert_eq!([&summary(&text)["doubts"], &summary(&text)["choices"]], [&json!([]); 2]);
    }
    let bare = people("", |person, _| ticks(person, ["0", "1"]));
    assert_eq!(
        summary(&bare)["modes"],
        json!([{"name": "row", "nodes": 12}, {"name": "column", "nodes": 4}])
    );
    let timed = links("zeit,wer,wen", |number, a, b| format!("10:{:02},{a},{b}", number / 2));
    assert_eq!(pairs_in(&timed), pairs_in(&links("from,to", |_, a, b| format!("{a},{b}"))));
}

#[test]
fn other_readings_are_offered_with_their_counts() {
    let two_ties = all_pairs("from,to,rat,lob", |a, b| {
        format!("{},{}", u8::from(are_friends(a, b)), u8::from(a / 4 == b / 4))
    });
    assert_eq!(options(&input(&[("x.csv", two_ties)])), [[12, 36], [12, 18]]);
    let keys = links("boat_id,harbour_id", |_, a, b| format!("{a},{b}"));
    assert_eq!(options(&input(&[("x.csv", keys)])), [[24, 36]]);
    let strangers = people("id,team", |person, _| format!("s{person},t{}", person % 2));
    assert_eq!(options(&input(&[("e.csv", plain_links()), ("n.csv", strangers)])), [[12, 36]]);
    let roster = table("id,team,age", (0..200).map(|id| format!("{id},t{},{}", id % 3, id % 50)));
    assert!(options(&input(&[("x.csv", roster)])).is_empty());
}

#[test]
fn the_users_choice_stands() {
    let files =
        [("x.csv", all_pairs("wer,wen,kennt", |a, b| u8::from(are_friends(a, b)).to_string()))];
    let found =
        json(&input(&files).choose("weight", "", "none").unwrap().read().unwrap().summary());
    assert_eq!((&found["edges"], &found["doubts"]), (&json!(66), &json!([])));
    let files = [("x.csv", people("", |person, _| ticks(person, ["0", "1"])))];
    let found = json(&input(&files).choose("role", "", "edges").unwrap().read().unwrap().summary());
    assert_eq!((&found["nodes"], found["doubts"].as_array().unwrap().len()), (&json!(2), 1));
}

#[test]
fn spellings_are_merged_on_request() {
    let files = [
        ("e.csv", "from,to\nada,Ben\nada,Cy.\nAda,Cy\nＢｅｎ,Cy\nBen,007\nBen,7\n"),
        ("n.csv", "id,town\nada,Oslo\nBen,Oslo\nCy,OSLO\n"),
    ];
    assert_eq!(options(&input(&files)), [[5, 5]]);
    let clean = [
        ("e.csv", "from,to\nada,Ben\nada,Cy\nada,Cy\nBen,Cy\nBen,007\nBen,7\n"),
        ("n.csv", "id,town\nada,Oslo\nBen,Oslo\nCy,Oslo\n"),
    ];
    let merged = input(&files).choose("spellings", "", "merge").unwrap();
    assert_eq!(pairs(&merged), pairs(&input(&clean)));
    assert!(notes(&merged).contains("Merged the spellings of 1 value (\"Oslo\")"));
    assert!(!notes(&merged).contains("different values"));
    // The user's own table is given back as it was.
    assert!(content(&merged).contains("Cy: town (\"category\") = OSLO"));
    assert_eq!(options(&input(&[clean[0], files[1]])), [[5, 5]]);
}

#[test]
fn a_sheet_that_cannot_be_read_does_not_stop_the_others() {
    let book = workbook(&[
        ("Sheet1", "visible", "from,to\nAda,Ben\nBen,Cy"),
        ("Sheet2", "visible", "Most named,Count\nAda,1,and,more\nBen,2"),
    ]);
    let found = json(&input(&[("book.xlsx", book)]).read().unwrap().summary());
    assert_eq!(found["edges"], 2);
    assert!(found["doubts"][0]["message"].as_str().unwrap().contains("leave out book.xlsx/Sheet2"));
}

#[test]
fn small_sound_networks_raise_no_doubt() {
    for text in [
        "a,b\nb,c\nc,a\n".into(),
        "0,1\n".into(),
        "source,target,year\n0,1,2001\n0,2,2002\n0,3,2003\n1,2,2001\n1,3,2005\n2,3,2001\n".into(),
        table("", (1..20).map(|leaf| format!("0 {leaf} 2"))),
        people("wer,wen,art", |a, name| format!("{name},{},k{}", NAMES[(a + 1) % 12], a % 2)),
        all_pairs("from,to,weight", |a, b| (1 + a * b).to_string()),
        links("from,to", |_, a, b| format!("1.{},1.{}", a + 1, b + 1)),
    ] {
        assert_eq!(summary(&text)["doubts"], json!([]), "{text}");
        assert!(!notes(&input(&[("x.csv", &text)])).contains("chose to"), "{text}");
    }
}

#[test]
#[ignore = "needs the shared folder"]
fn real_networks_raise_no_doubt() {
    for folder in std::fs::read_dir(shared("data")).unwrap().map(|entry| entry.unwrap().path()) {
        if folder.join("edges.csv").exists() {
            let found = json(&read_folder(&folder, "").unwrap().summary());
            assert_eq!(found["doubts"], json!([]), "{}", folder.display());
            assert!(!found["notes"].to_string().contains("chose to"), "{}", folder.display());
        }
    }
}
