//! Tables of people and what they take part in.

use serde_json::json;

use crate::common::{content, detect, input, json};
use crate::typed_tables::{
    NAMES, gist, is_member, names, pairs_in, people, plain_links, summary, table, ticks,
};

const CLUBS: [&str; 4] = ["Band", "Chess", "Choir", "Go"];

fn seats(header: &str, row: impl Fn(usize, usize) -> String) -> String {
    let pairs = (0..12).flat_map(|person| (0..4).map(move |club| (person, club)));
    table(header, pairs.filter(|&(a, b)| is_member(a, b)).map(|(a, b)| row(a, b)))
}

#[test]
fn people_by_events_have_two_modes() {
    let clubs = CLUBS.join(",");
    let wide = (0..4).map(|club| {
        let cells = (0..12).map(|person| u8::from(is_member(person, club)).to_string());
        format!("{},{}", CLUBS[club], cells.collect::<Vec<_>>().join(","))
    });
    let long = seats("person,club", |a, b| format!("{},{}", NAMES[a], CLUBS[b]));
    for (text, expected) in [
        (long.clone(), " |  | "),
        (
            people(&format!(",{clubs}"), |a, name| format!("{name},{}", ticks(a, ["0", "1"]))),
            " |  | ",
        ),
        (
            people(&format!("Name,age,{clubs}"), |a, name| {
                format!("{name},3{a},{}", ticks(a, ["", "x"]))
            }),
            " | age | ",
        ),
        (
            people(&format!("id,{clubs}"), |a, name| format!("{name},{}", ticks(a, ["0", "3"]))),
            "weighted |  | ",
        ),
        (
            people(&format!("Who,Clubs,,,\n,{clubs}\n,-,-,-,-"), |a, name| {
                format!("{name},{}", ticks(a, ["0", "1"]))
            }),
            " |  | ",
        ),
        (people(&clubs, |a, name| format!("{name},{}", ticks(a, ["0", "1"]))), " |  | "),
        (
            people(&format!("{clubs},who"), |a, name| format!("{},{name}", ticks(a, ["0", "1"]))),
            " |  | ",
        ),
        (table(&format!("club,{}", NAMES.join(",")), wide), " |  | "),
    ] {
        assert_eq!((gist(&text), pairs_in(&text)), (expected.into(), pairs_in(&long)), "{text}");
        let modes = &summary(&text)["modes"];
        assert_eq!([&modes[0]["nodes"], &modes[1]["nodes"]], [12, 4], "{text}");
    }
    let flags =
        people(&format!("id,{clubs}"), |a, name| format!("{name},{}", ticks(a, ["0", "1"])));
    let beside =
        json(&input(&[("a.csv", plain_links()), ("b.csv", flags)]).read().unwrap().summary());
    assert_eq!((names(&beside["attributes"]), &beside["nodes"]), (clubs, &json!(12)));
}

#[test]
fn director_3_is_not_board_3() {
    let rows = |header| seats(header, |a, b| format!("{a},{b}"));
    let files = [
        ("seats.csv", rows("director_id,board_id")),
        ("a.csv", table("id,age", (0..13).map(|id| format!("{id},{}", 30 + id)))),
        ("b.csv", table("board_id,sector", (0..4).map(|id| format!("{id},s{id}")))),
        ("truth.csv", table("id,community", (0..12).map(|id| format!("{id},{}", id / 6)))),
    ];
    let data = input(&files).read().unwrap();
    let modes = json!([{"name": "director", "nodes": 13}, {"name": "board", "nodes": 4}]);
    assert_eq!(json(&data.summary())["modes"], modes);
    assert!(detect(&data, "leiden", "").score("f1").is_some());
    let cells = content(&input(&files));
    for cell in ["director 3: age (\"number\") = 33", "board 3: sector (\"category\") = s3"] {
        assert!(cells.contains(cell), "{cell}");
    }
    for (header, choice, nodes) in [
        ("employee_id,manager_id", None, 12),
        ("paper_id,cited_paper_id", None, 12),
        ("member_id,team_leader_id", None, 12),
        ("director_id,board_id", Some("one"), 12),
        ("source,target", Some("two"), 16),
    ] {
        let files = [("x.csv", rows(header))];
        let chosen =
            choice.iter().fold(input(&files), |all, value| all.choose("modes", "", value).unwrap());
        assert_eq!(json(&chosen.read().unwrap().summary())["nodes"], nodes, "{header}");
    }
}
