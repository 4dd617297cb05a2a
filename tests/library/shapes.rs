//! A table in another shape gives the same communities, and a wrong guess can be put right.

use std::collections::{BTreeMap, BTreeSet};

use coterie::Input;

use crate::common::{self, content, detect, generate, input, json, members, notes, read};
use serde_json::json;

struct Network {
    edges: Vec<[String; 2]>,
    /// A node's tags, team and age.
    nodes: BTreeMap<String, [String; 3]>,
}

fn network() -> Network {
    let files = generate("planted", "nodes=40 communities=3 degree=6 link_noise=0.2", 1);
    let rows = |at: usize| files[at].1.lines().skip(1).map(|line| line.split_once(',').unwrap());
    let describe = |(id, tags): (&str, &str)| {
        let number: u32 = id.parse().unwrap();
        let mut tags: Vec<_> = tags.split(';').collect();
        tags.sort();
        tags.dedup();
        (
            format!("p{id}"),
            [tags.join(";"), format!("t{}", number % 3), format!("{}.5", 20 + number)],
        )
    };
    let edges = rows(0).map(|(a, b)| [format!("p{a}"), format!("p{b}")]).collect();
    Network { edges, nodes: rows(1).map(describe).collect() }
}

impl Network {
    fn edges(&self, header: &str, row: impl Fn(&str, &str, usize) -> String) -> String {
        let rows = self.edges.iter().enumerate().map(|(at, [a, b])| row(a, b, at) + "\n");
        format!("{header}\n{}", rows.collect::<String>())
    }

    fn nodes(&self, header: &str, row: impl Fn(&str, &[String; 3]) -> String) -> String {
        let rows = self.nodes.iter().map(|(id, cells)| row(id, cells) + "\n");
        format!("{header}\n{}", rows.collect::<String>())
    }

    fn place(&self, a: &str, b: &str) -> Option<usize> {
        self.edges.iter().position(|ends| *ends == [a, b] || *ends == [b, a])
    }

    fn matrix(
        &self,
        corner: &str,
        between: &str,
        entry: impl Fn(Option<usize>) -> String,
    ) -> String {
        let ids: Vec<&str> = self.nodes.keys().map(String::as_str).collect();
        self.nodes(&format!("{corner}{}", ids.join(between)), |a, _| {
            ids.iter().fold(a.to_owned(), |row, b| row + between + &entry(self.place(a, b)))
        })
    }

    fn neighbours(&self, of: &str, between: &str) -> String {
        let others = self.nodes.keys().filter(|other| self.place(of, other).is_some());
        others.cloned().collect::<Vec<_>>().join(between)
    }
}

/// The [`content`], with each link reduced to its pair: shapes differ in direction and in columns.
fn pairs_and_cells(input: &Input) -> BTreeSet<String> {
    let reduce = |line: String| match line.split('"').collect::<Vec<_>>()[..] {
        ["<edge source=", a, _, b, ..] => format!("{} – {}", a.min(b), a.max(b)),
        _ => line,
    };
    content(input).into_iter().map(reduce).collect()
}

#[track_caller]
fn assert_all_read_as(expected: &[(&str, String)], forms: Vec<Vec<(&str, String)>>) {
    let (cells, found) =
        (pairs_and_cells(&input(expected)), members(&detect(&read(expected), "auto", "")));
    for files in forms {
        let start =
            files.iter().map(|file| file.1.lines().take(3).collect::<Vec<_>>()).collect::<Vec<_>>();
        let weighted = |files| json(&read(files).summary())["weighted"].clone();
        assert_eq!(weighted(&files), weighted(expected), "{start:?}");
        let read = pairs_and_cells(&input(&files));
        assert!(
            read == cells,
            "{start:?}: {:?}",
            read.symmetric_difference(&cells).take(4).collect::<Vec<_>>()
        );
        assert_eq!(members(&detect(&common::read(&files), "auto", "")), found, "{start:?}");
    }
}

#[test]
fn links_in_every_shape() {
    let net = network();
    let flag = |place: Option<usize>| u8::from(place.is_some()).to_string();
    let forms = [
        net.edges("when,caller,called", |a, b, at| format!("2024-01-{:02},{a},{b}", 1 + at % 28)),
        net.edges("from_user,note,to_user", |a, b, at| format!("{a},n{at},{b}")),
        net.edges("", |a, b, at| format!("{a} {b} {}", 1_700_000_000 + at)),
        net.edges("", |a, b, _| format!("{a} {b} {{}}")),
        net.matrix(",", ",", flag),
        net.matrix("name\t", "\t", |place| place.map_or("", |_| "x").into()),
        net.matrix("", " ", flag),
        net.nodes("# lists", |id, _| format!("{id} {}", net.neighbours(id, " "))),
        net.nodes("", |id, _| format!("{id}: {}", net.neighbours(id, " "))),
        net.nodes("", |id, _| format!("{id},{}", net.neighbours(id, ","))),
        net.nodes("node,neighbours", |id, _| format!("{id},{}", net.neighbours(id, ";"))),
    ];
    let clean = net.edges("source,target", |a, b, _| format!("{a},{b}"));
    assert_all_read_as(&[("x.csv", clean)], forms.map(|text| vec![("x.csv", text)]).into());
}

#[test]
fn weights_in_every_shape() {
    let (net, weight) = (network(), |at: usize| format!("{}.5", at % 7));
    let forms = [
        net.edges("a,b,calls", |a, b, at| format!("{a},{b},{}", weight(at))),
        net.edges("", |a, b, at| format!("{a} {b} {{'kind': 'x', 'weight': {}}}", weight(at))),
        net.matrix(";", ";", |place| place.map_or("0".into(), weight).replace('.', ",")),
    ];
    let clean = net.edges("source,target,weight", |a, b, at| format!("{a},{b},{}", weight(at)));
    assert_all_read_as(&[("x.csv", clean)], forms.map(|text| vec![("x.csv", text)]).into());
}

#[test]
fn attributes_in_every_shape() {
    let net = network();
    let links = || ("a.csv", net.edges("source,target", |a, b, _| format!("{a},{b}")));
    let wide = |id: &str, cells: &[String; 3]| format!("{id},{}", cells.join(","));
    let long = |id: &str, [tags, team, age]: &[String; 3]| {
        let tags: String = tags.split(';').map(|tag| format!("{id},tags,{tag}\n")).collect();
        format!("{tags}{id},team,{team}\n{id},age,{age}")
    };
    let both = |a: &str, b: &str, _| {
        format!("{a},{b},{},{}", net.nodes[a].join(","), net.nodes[b].join(","))
    };
    let pairs = net.nodes("who,tags", |id, cells| {
        cells[0].split(';').map(|tag| format!("{id},{tag}\n")).collect()
    });
    let forms = vec![
        vec![links(), ("b.csv", net.nodes("node,attribute,value", long))],
        vec![links(), ("b.csv", net.nodes("", long))],
        vec![links(), ("b.csv", pairs), ("c.csv", net.nodes("id,team,age", |id, [_, team, age]| format!("{id},{team},{age}")))],
        vec![links(), ("b.csv", net.nodes("Staff list,2024\n\nid,tags,team,age", wide))],
        vec![("a.csv", net.edges("source,target,source_tags,source_team,source_age,target_tags,target_team,target_age", both))],
        vec![("a.csv", net.edges("user1,user2,tags1,team1,age1,tags2,team2,age2", both))],
        vec![("a.csv", net.edges("From,To,tags (from),team (from),age (from),tags (to),team (to),age (to)", both))],
    ];
    assert_all_read_as(&[links(), ("b.csv", net.nodes("id,tags,team,age", wide))], forms);

    let alone = json(&read(&[("staff.csv", net.nodes("who,tags,team,age", wide))]).summary());
    assert_eq!((&alone["nodes"], &alone["edges"]), (&json!(40), &json!(0)));
    let of_source = net
        .edges("source,target,team,hour", |a, b, at| format!("{a},{b},{},{at}", net.nodes[a][1]));
    assert_eq!(
        json(&read(&[("a.csv", of_source)]).summary())["attributes"],
        json!([{"name": "team", "kind": "category"}])
    );
}

#[test]
fn cells_in_every_spelling_give_the_same_facts() {
    let facts = |spell: &dyn Fn(usize) -> String| {
        let edges: String =
            (0..40).flat_map(|a| (a / 20 * 20..a).map(move |b| format!("{a},{b}\n"))).collect();
        let rows: String = (0..40).map(|node| format!("{node}\t{}\n", spell(node))).collect();
        let data = read(&[("edges.csv", edges), ("nodes.tsv", format!("id\tx\n{rows}"))]);
        let found = json(&detect(&data, "leiden", ""))["communities"][0]["attributes"].clone();
        assert_ne!(found, json!([]));
        found
    };
    let tags = |node: usize| [["go", "jazz"], ["jazz", "surf"]][node / 20];
    let listed = |form: &'static str| {
        facts(&move |node| form.replace('A', tags(node)[0]).replace('B', tags(node)[1]))
    };
    for form in ["A|B", "['A', 'B']", "[\"A\",\"B\"]", "A, B"] {
        assert_eq!(listed(form), listed("A;B"), "{form}");
    }
    let dated = |form: &'static str| {
        facts(&move |node| {
            form.replace('D', &(1 + node % 28).to_string()).replace('Y', &(1980 + node).to_string())
        })
    };
    for form in ["D.3.Y", "3/D/Y", "D Mar Y", "Y-03-DT10:00:00Z"] {
        assert_eq!(dated(form), dated("Y-03-D"), "{form}");
    }
    let amounts = |form: &'static str, gap: &'static str| {
        facts(&move |node| {
            if node % 4 == 0 { gap.into() } else { form.replace('X', &node.to_string()) }
        })
    };
    for (form, gap) in
        [("X,5", "NA"), ("$X.50", "-"), ("X.5 %", "?"), (" X.5 ", "#N/A"), ("X.5", "None")]
    {
        assert_eq!(amounts(form, gap), amounts("X.5", ""), "{form}");
    }
    assert_eq!(
        facts(&|node| ["TRUE", "True", "False", "false"][node / 10].into()),
        facts(&|node| (node < 20).to_string())
    );
}

#[test]
fn each_guess_can_be_overruled() {
    let files = [
        ("a.csv", "p,q,r,hours,cost\nx,y,z,2,-1\ny,z,x,3,4\n"),
        (
            "b.csv",
            "id,code,zip,day,side\n1,x,10,01/02/2024,l\n2,y,20,01/03/2024,l\n3,z,10,02/03/2024,r\n",
        ),
    ];
    let chosen = |choices: &[(&str, &str, &str)]| {
        choices.iter().try_fold(input(&files), |all, (what, of, value)| all.choose(what, of, value))
    };
    let base = [
        ("role", "a.csv", "edges"),
        ("source", "", "q"),
        ("target", "a.csv", "3"),
        ("id", "", "code"),
    ];
    let with = |more: &[(&str, &str, &str)]| chosen(&[&base, more].concat()).unwrap();
    let has = |more: &[_], line: &str| content(&with(more)).iter().any(|each| each.contains(line));
    assert!(has(&[], "x: zip (\"number\") = 10"));
    let is_weighted = |more: &[_]| json(&with(more).read().unwrap().summary())["weighted"] == true;
    assert!(is_weighted(&[]) && !is_weighted(&[("weight", "", "none")]));
    assert!(has(&[("weight", "", "hours")], r#"target="z"><data key="weight">2<"#));
    assert!(has(&[("weight", "", "cost"), ("negative", "", "keep")], r#"source="y" target="z""#));
    assert!(!has(&[("weight", "", "cost"), ("negative", "", "drop")], r#"source="y" target="z""#));
    assert!(has(&[("type", "ZIP", "category")], "zip (\"category\")"));
    assert!(!has(&[("type", "zip", "ignore")], "zip"));
    assert!(notes(&with(&[])).contains("the day was taken to come first"));
    assert!(!notes(&with(&[("type", "day", "month-first-date")])).contains("come first"));
    let summary = json(&with(&[("type", "side", "truth")]).read().unwrap().summary());
    assert_eq!(summary["left_out"], json!([{"name": "side", "kind": "truth"}]));
    assert_eq!(summary["files"][1]["ids"], json!({"matched": 3, "of": 3}));
    assert_eq!(summary["files"][1]["preview"][1][1], "x");

    let edges_alone = chosen(&[
        ("role", "b.csv", "ignore"),
        base[0],
        ("header", "a.csv", "no"),
        ("weight", "", "none"),
    ]);
    assert!(content(&edges_alone.unwrap()).contains("p"));
    for (choice, expected) in [
        (("type", "zipp", "text"), "There is no column \"zipp\". The columns are \"id\", \"zip\""),
        (("type", "zip", "colour"), "type must be one of number, date"),
        (("weight", "", "mass"), "No column \"mass\" can be the weight. The columns are \"p\""),
        (("role", "c.csv", "nodes"), "fits no file \"c.csv\""),
    ] {
        let message = chosen(&[&base[..], &[choice]].concat())
            .and_then(|all| all.read())
            .unwrap_err()
            .to_string();
        assert!(message.contains(expected), "{message}");
    }
}

/// Each has the links Ada–Ben, Ada–Cleo, Ben–Cleo and Cleo–Dan, with / between its lines.
#[test]
fn tables_as_other_programs_write_them() {
    let links = |text: &str| {
        let all = pairs_and_cells(&input(&[("data.csv", text.replace('/', "\n"))]));
        all.into_iter().filter(|line| !line.contains(": ")).collect::<Vec<_>>()
    };
    for text in [
        "source,target/Ada,Ben/Ada,Cleo/Ben,Cleo/Cleo,Dan/Dan,NA",
        "id,friend,weight/Ada,Ben,3/Ada,Cleo,5/Ben,Cleo,2/Cleo,Dan,7",
        "0,1/Ada,Ben/Ada,Cleo/Ben,Cleo/Cleo,Dan",
        "4 5/Ada Ben/Ada Cleo/Ben Cleo/Cleo Dan/Dan Cleo",
        "0,Ada,Ben,3/1,Ada,Cleo,5/2,Ben,Cleo,2/3,Cleo,Dan,7",
        "count,x,y/1,Ada,Ben/1,Ada,Cleo/2,Ben,Cleo/3,Cleo,Dan",
        r#""V1" "V2"/"1" "Ada" "Ben"/"2" "Ada" "Cleo"/"3" "Ben" "Cleo"/"4" "Cleo" "Dan""#,
        "From,To/Ada,Ben; Cleo/Ben,Cleo/Cleo,Dan",
        "source,target,weight/Ada,Ben,1/Ada,Cleo,1/Ben,Cleo,1/Cleo,Dan,2/Total,,5//Source: a survey",
        ",V1,V2,V3,V4/Ada,0,1,1,0/Ben,1,0,1,0/Cleo,1,1,0,1/Dan,0,0,1,0",
        "source,Ben,Cleo,Dan/Ada,1,1,0/Ben,0,1,0/Cleo,0,0,1",
        ",Ada,Ben,Cleo,Dan,All/Ada,0,1,1,0,2/Ben,0,0,1,0,1/Cleo,0,0,0,1,1/Dan,0,0,0,0,0/All,0,1,2,1,4",
        "Name,Age,Friend 1,Friend 2/Ada,30,Ben,Cleo/Ben,31,Ada,Cleo/Cleo,40,Dan,/Dan,22,Cleo,",
    ] {
        assert_eq!(links(text), links("Ada,Ben/Ada,Cleo/Ben,Cleo/Cleo,Dan"), "{text}");
    }
    let contacts = [("t.dat", "31220 1 2\n31220 1 3\n31240 2 3\n31260 3 4\n31260 1 2\n")];
    assert_eq!(json(&read(&contacts).summary())["nodes"], 4);

    let edges = ("edges.csv", "source,target\n0,1\n1,2\n");
    let cells = |text: &str| content(&input(&[edges, ("x.csv", &text.replace('/', "\n"))]));
    for text in [
        "Staff/Made by,Jo,2024/,,/id,age,team/0,30,a/1,40,a/2,50,b",
        "# index, age, team/0,30,a/1,40,a/2,50,b",
        ",id,variable,value/0,0,age,30/1,1,age,40/2,2,age,50/3,0,team,a/4,1,team,a/5,2,team,b",
    ] {
        assert_eq!(cells(text), cells("id,age,team/0,30,a/1,40,a/2,50,b"), "{text}");
    }
    assert!(
        notes(&input(&[("e.csv", "a,007\n7,b\n")]))
            .contains("\"007\" and \"7\" count as different nodes")
    );
}
