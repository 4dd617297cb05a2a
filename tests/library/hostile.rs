//! Files that are too large or make no sense are refused, and nothing panics.

use crate::common::{gzip, input, sample, tar, zip};
use crate::graph_files::DIALECTS;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

fn refusal(name: &str, bytes: impl AsRef<[u8]>) -> String {
    input(&[(name, bytes)]).read().unwrap_err().to_string()
}

#[test]
fn claims_past_a_limit_are_refused() {
    let laughs = r#"<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "ha"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>"#;
    let defaults: String = (0..100_000).map(|id| format!("<node id='{id}'/>")).collect();
    let defaults = format!(
        "<graphml><key id='k'><default>{}</default></key><graph>{defaults}</graph></graphml>",
        "x".repeat(30_000)
    );
    for (text, expected) in [
        ("*Vertices 1000000000\n*Edges\n1 2\n".into(), "10,000,000 nodes"),
        ("*Vertices 99999999999999999999999\n".into(), "10,000,000 nodes"),
        (
            "%%MatrixMarket matrix coordinate pattern general\n2000000000 2000000000 1\n1 2\n"
                .into(),
            "10,000,000 nodes",
        ),
        (
            "%%MatrixMarket matrix coordinate pattern general\n9 9 9000000000\n1 2\n".into(),
            "100,000,000 edges",
        ),
        ("dl n=99999999999 format=edgelist1 data:\n1 2\n".into(), "10,000,000 nodes"),
        ("dl n=9000000 nm=90000 data:\n1 2\n".into(), "the data has 2 entries"),
        (format!("graph {}", "{".repeat(90_000)), "100 levels"),
        (
            format!(
                "graph {{ {{{0}}} -- {{{0}}} }}",
                (0..11_000).map(|id| format!("{id} ")).collect::<String>()
            ),
            "100,000,000 edges",
        ),
        (laughs.into(), "XML entities"),
        (defaults, "bytes after unpacking"),
        (format!("<graphml>{}", "<graph><node id='a'>".repeat(9000)), "100 levels"),
        (format!("graph [ {}", "a [ ".repeat(90_000)), "100 levels"),
        (
            format!(r#"{{"nodes":[{{"id":{}1{}}}]}}"#, "[".repeat(90_000), "]".repeat(90_000)),
            "recursion limit",
        ),
        (
            format!("id{0}\na{0}\n", (0..100_001).map(|at| format!(",c{at}")).collect::<String>()),
            "100,000 columns",
        ),
    ] {
        let message = refusal("x", &text);
        assert!(message.contains(expected), "{}: {message}", &text[..20]);
    }
}

#[test]
fn archives_that_unpack_without_end_are_refused() {
    // gzip members may follow each other.
    let ten_gigabytes = gzip(vec![b'0'; 10_000_000]).repeat(1000);
    assert!(
        refusal("x.gz", &ten_gigabytes[..ten_gigabytes.len() / 20])
            .contains("unpacks to over 256 MB")
    );
    let nested = (0..9).fold(b"a,b\n".to_vec(), |bytes, _| gzip(bytes));
    assert!(refusal("x.gz", nested).contains("4 archives inside each other"));

    let honest = zip(&[("edges.csv", "a,b\n".repeat(1000))]);
    let claiming = |size: u32| {
        let (mut bytes, record) =
            (honest.clone(), honest.windows(4).position(|at| at == b"PK\x01\x02").unwrap());
        bytes[record + 24..record + 28].copy_from_slice(&size.to_le_bytes());
        refusal("x.zip", bytes)
    };
    assert!(claiming(4_000_000_000).contains("too large"));
    assert!(claiming(10).contains("damaged"));
}

fn mutated(whole: &[u8], random: &mut rand_pcg::Pcg64Mcg) -> Vec<u8> {
    let mut bytes = whole.to_vec();
    for _ in 0..random.random_range(1..4) {
        let [from, to] = [(); 2].map(|()| random.random_range(0..bytes.len()));
        let end = bytes.len().min(to + random.random_range(0..6));
        match random.random_range(0..3) {
            0 => bytes[to] = random.random(),
            1 => bytes[to] = bytes[from],
            _ => drop(bytes.drain(to..end)),
        }
    }
    bytes
}

#[test]
fn no_change_to_a_graph_file_makes_its_parser_panic() {
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(2);
    let samples = [
        "firm.dl",
        "firm.vna",
        "firm.dot",
        "firm.gdf",
        "firm.xgmml",
        "firm.sif",
        "firm.tgf",
        "firm.lgl",
        "out.firm",
        "firm-vosviewer.json",
        "firm.clu",
    ];
    let dialects = DIALECTS.iter().map(|&(name, text, _)| (name, text.as_bytes().to_vec()));
    for (name, whole) in
        samples.map(sample).into_iter().chain(dialects).filter(|(_, bytes)| bytes.len() > 18)
    {
        let mut read = 0;
        for _ in 0..150 {
            let mut files = vec![(name, mutated(&whole, &mut random))];
            files.extend(name.ends_with(".clu").then(|| sample("firm.net")));
            read += usize::from(input(&files).read().is_ok());
        }
        assert!(read > 0, "no change to {name} reached the end of its parser");
    }
}

#[test]
fn no_change_to_a_sample_makes_a_reader_panic() {
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    let names = [
        "firm.graphml",
        "firm.gexf",
        "firm.gml",
        "firm.net",
        "firm.json",
        "small.mtx",
        "edges.csv",
        "nodes.csv",
        "firm.xls",
        "firm.xlsx",
        "firm.ods",
        "version-1.coterie",
    ];
    let (mut read, mut refused) = (0, 0);
    let tables = ["edges.csv", "nodes.csv"].map(sample);
    let archives =
        [("x.zip", zip(&tables)), ("x.tar", tar(&tables)), ("x.tgz", gzip(tar(&tables)))];
    for (name, whole) in names.map(sample).into_iter().chain(archives) {
        for _ in 0..400 {
            let bytes = mutated(&whole, &mut random);
            *if input(&[(name, bytes)]).read().is_ok() { &mut read } else { &mut refused } += 1;
        }
    }
    assert!(read > 500 && refused > 500, "{read} were read, and {refused} refused");
}

#[test]
fn no_table_makes_a_reader_panic_whatever_is_chosen() {
    let cells = "a b a b 0 1 1 2 3 id source target weight value attribute community Total x1 x2 -2,5 é NA [a] a;b {} \" # sep= \u{feff}  ";
    let cells: Vec<&str> = cells.split(' ').collect();
    let names = [
        "edges.csv",
        "nodes.csv",
        "truth.csv",
        "x",
        "y",
        "0.feat",
        "0.featnames",
        "0.nodefeat",
        "0.circles",
        "0.content",
    ];
    let roles =
        ["edges", "matrix", "lists", "nodes", "long", "linqs", "hierarchy", "seeds", "truth"]
            .map(|role| ("role", role));
    let choices = [
        &roles[..],
        &[
            ("header", "yes"),
            ("header", "no"),
            ("source", "3"),
            ("target", "1"),
            ("weight", "2"),
            ("id", "2"),
        ],
    ]
    .concat();
    let (mut random, mut accepted) = (rand_pcg::Pcg64Mcg::seed_from_u64(1), 0);
    for _ in 0..8000 {
        let mut file = || {
            let (between, widest) =
                (*[",", ";", "\t", " "].choose(&mut random).unwrap(), random.random_range(1..6));
            let rows = (0..random.random_range(0..7)).map(|_| {
                let width =
                    if random.random_bool(0.8) { widest } else { random.random_range(0..widest) };
                (0..width)
                    .map(|_| *cells.choose(&mut random).unwrap())
                    .collect::<Vec<_>>()
                    .join(between)
                    + "\n"
            });
            let text: String = rows.collect();
            (*names.choose(&mut random).unwrap(), text)
        };
        let files = [file(), file()];
        let mut given = input(&files[..random.random_range(1..3)]);
        for _ in 0..random.random_range(0..3) {
            let (what, value) = choices.choose(&mut random).unwrap();
            given = given.choose(what, files[0].0, value).unwrap();
        }
        accepted += usize::from(given.read().is_ok());
    }
    assert!(accepted > 400, "only {accepted} reached the end of the readers");
}

/// A sample workbook, with more XML before the first `end` in its `part`.
fn workbook_with(name: &'static str, part: &str, end: &str, more: &str) -> Vec<u8> {
    let mut book = zip::ZipArchive::new(std::io::Cursor::new(sample(name).1)).unwrap();
    let names: Vec<String> = (0..book.len())
        .map(|at| String::from_utf8_lossy(book.by_index(at).unwrap().name_raw()).into())
        .collect();
    let changed = names.iter().map(|path| {
        let text = std::io::read_to_string(book.by_name(path).unwrap()).unwrap();
        (&**path, if path == part { text.replacen(end, &format!("{more}{end}"), 1) } else { text })
    });
    zip(&changed.collect::<Vec<_>>())
}

#[test]
fn a_sheet_is_not_filled_in_up_to_a_distant_cell() {
    let far = r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"#;
    let xlsx = workbook_with("firm.xlsx", "xl/worksheets/sheet1.xml", "</sheetData>", far);
    assert!(refusal("x.xlsx", xlsx).contains("line 1048576: this row has 16384 cells"));

    let ods = |cell: &str| {
        let rows = format!(
            r#"<table:table-row table:number-rows-repeated="5000"><table:table-cell table:number-columns-repeated="16000" {cell}/></table:table-row>"#
        );
        workbook_with("firm.ods", "content.xml", "</table:table>", &rows)
    };
    assert!(
        refusal("x.ods", ods(r#"office:value-type="float" office:value="1""#))
            .contains("too large")
    );
    // Every sheet of LibreOffice's ends in such empty cells.
    input(&[("x.ods", ods(""))]).read().unwrap();
}
