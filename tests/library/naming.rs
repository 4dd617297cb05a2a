//! The names of communities, which every method's result has.

use std::collections::BTreeSet;

use crate::common::{detect, generate, read, read_folder, shared};
use coterie::{Dataset, methods};
use rand::{RngExt, SeedableRng};

const GROUP_SIZE: usize = 30;
const HEROES: [[&str; 3]; 4] =
    [["Ada", "Ben", "Cy"], ["Dee", "Eli", "Fay"], ["Gus", "Hal", "Ivy"], ["Jo", "Kit", "Lou"]];

/// Four groups with no links between them. In each, member 0 knows all, member 1 all but one, member
/// 2 all but two, and the others stand in a ring. `row` gets a group and a place in it.
fn groups(header: &str, mut row: impl FnMut(usize, usize) -> String) -> Dataset {
    let (mut edges, mut nodes) = ("source,target\n".to_owned(), format!("id,{header}\n"));
    for (group, place) in (0..4).flat_map(|group| (0..GROUP_SIZE).map(move |at| (group, at))) {
        let first = group * GROUP_SIZE;
        let others = if place < 3 { place + 1..GROUP_SIZE - place } else { place + 1..place + 2 };
        for other in others.filter(|&other| other < GROUP_SIZE) {
            edges += &format!("{},{}\n", first + place, first + other);
        }
        nodes += &format!("{},{}\n", first + place, row(group, place));
    }
    read(&[("edges.csv", edges), ("nodes.csv", nodes)])
}

fn hero(group: usize, place: usize) -> String {
    HEROES[group].get(place).map_or(format!("Extra {group} {place}"), |name| name.to_string())
}

fn names(data: &Dataset) -> Vec<String> {
    let report = detect(data, "leiden", "resolution=0.3");
    report.communities().iter().map(|community| community.label().to_owned()).collect()
}

#[test]
fn without_a_telling_column_the_leaders_name_a_group_and_a_number_is_called_a_node() {
    assert_eq!(names(&groups("name", hero)), HEROES.map(|heroes| heroes.join(", ")));
    assert_eq!(names(&groups("x", |_, _| "a".into()))[1], "Nodes 30, 31 and 28 more");
    let address =
        |group, place| format!("https://example.org/{}", hero(group, place).replace(' ', "_"));
    assert_eq!(names(&groups("name", address))[0], "Ada, Ben, Cy");
}

#[test]
fn the_weights_of_links_count_towards_leading() {
    let edges =
        "source,target,weight\nAl,Bo,1\nAl,Cy,1\nAl,Di,1\nAl,Ed,1\nEd,Di,9\nEd,Cy,8\nDi,Cy,7\n";
    let report = detect(&read(&[("edges.csv", edges)]), "leiden", "resolution=0.1");
    assert_eq!(report.communities()[0].label(), "Ed, Di, Cy");
}

#[test]
fn numbers_are_given_as_values_or_ranges() {
    // Every tenth pupil is a grade behind the others.
    let grade = |group: usize, place: usize| (9 + group - usize::from(place % 10 == 9)).to_string();
    assert_eq!(names(&groups("grade", grade))[1..], ["grade 10", "grade 11", "grade 12"]);
    let born = |group: usize, place: usize| (1950 + 10 * group + place % 9).to_string();
    assert_eq!(names(&groups("born", born))[..2], ["born 1950–1958", "born 1960–1968"]);
    let joined = |group: usize, place: usize| format!("{}-03-{:02}", 2001 + group, 1 + place);
    assert_eq!(names(&groups("joined", joined))[2], "joined 2003");
}

#[test]
fn a_value_that_few_members_have_is_a_fact_but_no_name() {
    let club = |group, place| if group == 0 && place < 14 { "chess" } else { "" };
    let data = groups("name,club", |group, place| {
        format!("{},{}", hero(group, place), club(group, place))
    });
    let report = detect(&data, "leiden", "resolution=0.3");
    assert_eq!(report.communities()[0].facts()[0].value, "chess");
    assert_eq!(report.communities()[0].label(), "Ada, Ben, Cy");
}

#[test]
fn a_value_that_several_groups_have_names_none_of_them_alone() {
    let town = |group: usize| ["Oslo", "Oslo", "Lima", "Pune"][group];
    let data =
        groups("name,town", |group, place| format!("{},{}", hero(group, place), town(group)));
    assert_eq!(
        names(&data),
        ["town: Oslo, around Ada", "town: Oslo, around Dee", "town: Lima", "town: Pune"]
    );
    let crossed =
        |group: usize, _| format!("{},{}", ["law", "tax"][group / 2], ["Oslo", "Lima"][group % 2]);
    assert_eq!(names(&groups("field,town", crossed))[1], "field: law + town: Lima");
    // Tea is no fact about the second group, but most of its members drink it too.
    let drink = |group: usize, place| if place < [30, 17, 0, 0][group] { "tea" } else { "" }.into();
    assert_eq!(names(&groups("drink", drink))[0], "drink: tea, around node 0");
}

#[test]
fn a_column_that_restates_the_degree_names_nothing() {
    // Two rings, of which one is far denser. In each, a node's reach varies with its place.
    let mut edges = "source,target\n".to_owned();
    let mut degrees = [0; 120];
    for node in 0..120 {
        for step in 1..=[12, 1][node / 60] + node % 60 / 12 {
            let other = node / 60 * 60 + (node + step) % 60;
            edges += &format!("{node},{other}\n");
            degrees[node] += 1;
            degrees[other] += 1;
        }
    }
    let named_by = |value: &dyn Fn(usize) -> usize| {
        let rows: String = (0..120).map(|node| format!("{node},{}\n", value(node))).collect();
        let data = read(&[("edges.csv", edges.clone()), ("nodes.csv", format!("id,x\n{rows}"))]);
        detect(&data, "leiden", "resolution=0.05").communities()[0].label().to_owned()
    };
    assert!(named_by(&|node| 3 * degrees[node] + node % 4).starts_with("Nodes "));
    // This column follows the degree too, but only because both follow the rings.
    assert_eq!(named_by(&|node| [70, 20][node / 60] + node % 4), "x 70–73");
}

#[test]
fn text_gives_a_phrase_as_its_writers_spell_it() {
    let subjects =
        ["neural networks", "hidden Markov models", "the Bank of England", "case-based reasoning"];
    let text = |group: usize, place: usize| {
        let verb = ["study", "review", "question"][place % 3];
        format!("In part {group}{place} we {verb} {} and then we stop", subjects[group])
    };
    assert_eq!(
        names(&groups("abstract", text)),
        subjects.map(|subject| format!("abstract: {}", subject.trim_start_matches("the ")))
    );
    let apart = |group: usize, place: usize| {
        let [a, b] =
            [["owls", "mice"], ["ships", "ports"], ["kings", "wars"], ["suns", "moons"]][group];
        format!("Part {group}{place} is about {a} and then it is about {b}")
    };
    assert_eq!(names(&groups("abstract", apart))[0], "abstract: mice, owls");
}

#[test]
fn random_numbers_name_no_small_group() {
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    let cliques = (0..900).flat_map(|a| (a / 3 * 3..a).map(move |b| format!("{a},{b}\n")));
    let row =
        |node| format!("{node},{:.6},{}\n", random.random::<f64>(), random.random_range(18..80));
    let data = read(&[
        ("edges.csv", format!("source,target\n{}", String::from_iter(cliques))),
        ("nodes.csv", format!("id,x,age\n{}", String::from_iter((0..900).map(row)))),
    ]);
    let names = names(&data);
    assert_eq!(names.len(), 300);
    assert_eq!(names.iter().find(|name| !name.starts_with("Nodes ")), None);
}

#[test]
fn no_method_numbers_its_names() {
    let data = read(&generate("planted", "nodes=120 communities=4 attribute_noise=1", 1));
    for method in methods() {
        let report = detect(&data, method.id(), "");
        let names: BTreeSet<&str> = report.communities().iter().map(|each| each.label()).collect();
        assert_eq!(names.len(), report.communities().len());
        assert!(names.iter().all(|name| !name.contains('(') && !name.starts_with("Community")));
    }
}

#[test]
#[ignore = "needs the shared folder"]
fn real_networks_get_the_expected_names() {
    let expected = [("thrones", "Daenerys, Jorah"), ("cora-abstracts", "reinforcement learning")];
    for (folder, name) in expected {
        let report =
            detect(&read_folder(&shared(&format!("data/{folder}")), "").unwrap(), "leiden", "");
        assert!(report.communities().iter().any(|each| each.label().contains(name)), "{folder}");
    }
}
