//! Tables as people type and export them give the network that a plain table of it gives.

use std::collections::BTreeSet;

use coterie::Input;
use serde_json::{Value, json};

use crate::common::{content, input, json, notes};

pub const NAMES: [&str; 12] =
    ["Ada", "Ben", "Cleo", "Dan", "Eve", "Finn", "Gus", "Hal", "Ida", "Jo", "Kit", "Lou"];

/// Each person names the next, the second next and the fifth next on a ring.
pub fn friends(person: usize) -> [usize; 3] {
    [1, 2, 5].map(|step| (person + step) % NAMES.len())
}

pub fn is_member(person: usize, club: usize) -> bool {
    club == person % 4 || club == person / 3
}

pub fn table(header: &str, rows: impl Iterator<Item = String>) -> String {
    rows.fold(format!("{header}\n"), |text, row| text + &row + "\n")
}

/// A table with a row for each nomination, which is given its number and its two ends.
pub fn links(header: &str, row: impl Fn(usize, usize, usize) -> String) -> String {
    let pairs = (0..12).flat_map(|a| friends(a).map(|b| (a, b)));
    table(header, pairs.zip(1..).map(|((a, b), number)| row(number, a, b)))
}

pub fn people(header: &str, row: impl Fn(usize, &str) -> String) -> String {
    table(header, NAMES.iter().enumerate().map(|(person, name)| row(person, name)))
}

pub fn ticks(person: usize, [no, yes]: [&str; 2]) -> String {
    [0, 1, 2, 3].map(|club| if is_member(person, club) { yes } else { no }).join(",")
}

pub fn summary(text: &str) -> Value {
    json(&input(&[("x.csv", text)]).read().unwrap().summary())
}

/// The pairs of linked ids, each in ascending order.
pub fn pairs(input: &Input) -> BTreeSet<[String; 2]> {
    let ends = |line: &String| {
        let value = |key: &str| Some(line.split_once(key)?.1.split('"').next()?.to_owned());
        let mut ends = [value("source=\"")?, value("target=\"")?];
        ends.sort();
        Some(ends)
    };
    content(input).iter().filter_map(ends).collect()
}

pub fn pairs_in(text: &str) -> BTreeSet<[String; 2]> {
    pairs(&input(&[("x.csv", text)]))
}

pub fn plain_links() -> String {
    links("source,target", |_, a, b| format!("{},{}", NAMES[a], NAMES[b]))
}

pub fn names(columns: &Value) -> String {
    let names = columns.as_array().unwrap().iter().map(|column| column["name"].as_str().unwrap());
    names.collect::<Vec<_>>().join(",")
}

/// "traits | node columns | link columns".
pub fn gist(text: &str) -> String {
    let found = summary(text);
    assert_eq!(found["doubts"], json!([]), "{text}");
    let traits = ["weighted", "directed", "signed", "distances"].into_iter();
    let traits: Vec<_> = traits.filter(|name| found[name] == true).collect();
    let [of_nodes, of_links] = ["attributes", "edge_attributes"].map(|key| names(&found[key]));
    format!("{} | {of_nodes} | {of_links}", traits.join(" "))
}

#[test]
fn an_edge_table_keeps_all_that_it_says() {
    // In a row, A and B are the ends, # its number, and < and > values that follow A and B.
    for (header, row, expected) in [
        ("from,to", "A,B", " |  | "),
        ("alter,ego", "B,A", "directed |  | "),
        ("record_id,citing,cited", "#,A,B", "directed |  | "),
        ("Interaction ID,Gene A,Gene B,Score", "#,A,B,0.#", "weighted |  | "),
        ("protein1 protein2 fusion combined_score", "A B 0 4#", "weighted |  | fusion"),
        ("x1,x2,p-value,r", "A,B,0.0#,-0.#", "weighted signed |  | p-value"),
        ("gene1,gene2,pvalue", "A,B,0.0#", " |  | pvalue"),
        ("source,target,km", "A,B,#", "weighted distances |  | "),
        ("source,target,time", "A,B,200>-01-01", " |  | time"),
        ("source,target,from_date,to_date", "A,B,19<0,20<0", " |  | from_date,to_date"),
        ("Source,Target,Type,Id", "A,B,Directed,#", "directed |  | "),
        (
            "Party A Kind,Party A,Party B Kind,Party B,Source(s)",
            "k<,A,k>,B,d<",
            " | Kind | Source(s)",
        ),
        ("Entrez A,Entrez B,Symbol A,Symbol B", "<,>,A,B", " | Entrez | "),
    ] {
        let text = links(header, |number, a, b| {
            let cells = row.chars().map(|mark| match mark {
                'A' => NAMES[a].to_owned(),
                'B' => NAMES[b].to_owned(),
                '#' => number.to_string(),
                '<' => (a % 3).to_string(),
                '>' => (b % 3).to_string(),
                other => other.to_string(),
            });
            cells.collect()
        });
        assert_eq!(gist(&text), expected, "{header}");
        assert_eq!(summary(&text)["edges"], 36, "{header}");
        assert!(
            expected.contains("signed") || pairs_in(&text) == pairs_in(&plain_links()),
            "{header}"
        );
    }
}

#[test]
fn our_own_links_lose_their_apostrophes() {
    let text = "source,target,Type,'=kind\n'=a,'+b,Directed,'-x\n'+b,''=a,Directed,'-x\n";
    assert_eq!(gist(text), "directed |  | =kind");
    let ends = |ids: [&str; 2]| ids.map(String::from);
    assert_eq!(pairs_in(text), [ends(["+b", "=a"]), ends(["'=a", "+b"])].into());
}

#[test]
fn surveys_and_mail_logs_link_each_person_to_all_whom_they_name() {
    let named = |person: usize, between: &str| friends(person).map(|b| NAMES[b]).join(between);
    let qualtrics = "StartDate,ResponseId,Q1,team,Q3_1,Q3_2,Q3_3\n\
        Start Date,Response ID,Your name,Your team,Friends - 1,Friends - 2,Friends - 3\n\
        \"{\"\"ImportId\"\":\"\"startDate\"\"}\",{},{},{},{},{},{}";
    let form = "Timestamp,Your name,Who do you go to for news from school?,team";
    let mail = |a: usize, name: &str| {
        let [b, c, d] = friends(a).map(|b| NAMES[b]);
        format!("2024-01-01,{name},{b}; {c},{d},")
    };
    for (text, expected) in [
        (
            people(qualtrics, |a, name| {
                format!("2025-01-01 10:{a:02},R_{a},{name},t{},{}", a % 2, named(a, ","))
            }),
            "directed | team | ",
        ),
        (
            people(form, |a, name| {
                format!("3/14/2025 9:{a:02}:07,{name},\"{}\",t{}", named(a, ", "), a % 2)
            }),
            "directed | team | ",
        ),
        (people("Date,From,To,Cc,Bcc", mail), "directed |  | Date,field"),
        (people("From\tTo", |a, name| format!("{name}\t{}", named(a, ", "))), " |  | "),
    ] {
        assert_eq!(gist(&text), expected, "{text}");
        assert_eq!(pairs_in(&text), pairs_in(&plain_links()), "{text}");
    }
    let addressed = "From,To\n\"Lee, Ann <a@x>\",\"Roe, Bo <b@x>, c@x\"\n";
    assert_eq!(pairs_in(addressed), pairs_in("from,to\na@x,b@x\na@x,c@x\n"));
}

#[test]
fn authors_who_share_a_paper_are_linked() {
    let crowd: Vec<String> = (0..5000).map(|number| format!("Z{number}")).collect();
    let crowd: Vec<&str> = crowd.iter().map(String::as_str).collect();
    for (suffix, between, end) in [(" A.", "; ", ""), (", A.B.", ", ", ""), (" AB", ", ", ".")] {
        let list = |names: &[&str]| {
            names.iter().map(|name| format!("{name}{suffix}")).collect::<Vec<_>>().join(between)
        };
        let papers =
            [list(&["Ek", "Lee", "Roe"]), list(&["Roe", "Lee"]), list(&["Wu"]), list(&crowd)];
        let text =
            table("Authors,Year", papers.iter().map(|authors| format!("\"{authors}{end}\",2020")));
        assert_eq!(gist(&text), "weighted |  | Year", "{suffix}");
        let expected = [["Ek", "Lee"], ["Ek", "Roe"], ["Lee", "Roe"]];
        assert_eq!(pairs_in(&text), expected.map(|ends| ends.map(|name| list(&[name]))).into());
        assert_eq!(summary(&text)["nodes"], 4);
        assert!(notes(&input(&[("x.csv", text)])).contains("1 row with over 100 names"));
    }
}

#[test]
fn a_square_matrix_is_one_whatever_its_labels() {
    let matrix = |header: String, entry: &dyn Fn(usize, usize) -> &'static str| {
        people(&header, |a, name| (0..12).fold(name.to_owned(), |row, b| row + "," + entry(a, b)))
    };
    let names_friend = |a: usize, b: usize| friends(a).contains(&b);
    let mutual = |a, b| ["0", "1"][usize::from(names_friend(a, b) || names_friend(b, a))];
    let one_way = |a, b| ["0", "1"][usize::from(names_friend(a, b))];
    let numbers: String = (1..=12).map(|number| format!(",id{number}")).collect();
    for (text, expected) in [
        (matrix(format!("who{numbers}"), &mutual), " |  | "),
        (matrix(format!("id,{}", NAMES.join(",")), &one_way), "directed |  | "),
    ] {
        assert_eq!((gist(&text), pairs_in(&text)), (expected.into(), pairs_in(&plain_links())));
    }
    let correlation = |a: usize, b: usize| if a / 6 == b / 6 { "0.7" } else { "-0.2" };
    assert!(gist(&matrix(format!(",{}", NAMES.join(",")), &correlation)).contains("signed |"));
}

#[test]
fn row_numbers_units_and_spaces_do_not_mislead_a_node_table() {
    let edges = ("e.csv", "source,target\n1,2\n2,3\n");
    let expected = content(&input(&[edges, ("n.csv", "id,age\n3,30\n1,10\n2,20\n")]));
    for text in [
        "\"\",\"name\",\"age\"\n\"1\",3,30\n\"2\",1,10\n\"3\",2,20\n",
        "X,person,age\n1,3,30\n2,1,10\n3,2,20\n",
        "id,age\n,years\n3,30\n1,10\n2,20\n",
    ] {
        assert_eq!(content(&input(&[edges, ("n.csv", text)])), expected, "{text}");
    }
    let files =
        [("e.csv", "from,to\nAda Lind,Ben Roe\n"), ("n.csv", "Name\nAda Lind\nBen Roe\nDan Ek\n")];
    assert_eq!(json(&input(&files).read().unwrap().summary())["nodes"], 3);
}
