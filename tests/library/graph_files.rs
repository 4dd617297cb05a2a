//! What graph files say of direction, signs, distances, modes and the columns of links is kept.

use crate::common::{content, exported, input, json, notes, read, sample, zip};
use coterie::Input;

/// The table of links on one line, without its first two titles, and then any modes.
pub fn links(given: &Input) -> String {
    let table = String::from_utf8(exported(given, "links")).unwrap();
    let rows = table.trim_start_matches("\u{feff}source,target").trim_start_matches(',').trim();
    let summary = json(&given.read().unwrap().summary());
    let modes = summary["modes"].as_array().unwrap().iter();
    let modes =
        modes.map(|mode| format!(" | {} {}", mode["nodes"], mode["name"].as_str().unwrap()));
    rows.replace('\n', " ").replace(",Directed", ",>") + &modes.collect::<String>()
}

/// Each has a file's name, its text, and what [`links`] must give.
#[rustfmt::skip]
pub const DIALECTS: &[(&str, &str, &str)] = &[
    ("x", r#"<graphml><key id="k" for="edge" attr.name="kind"><default>kin</default></key><graph edgedefault="directed">
        <edge source="b" target="a"><data key="k">work</data></edge><edge source="b" target="c" directed="false"/></graph></graphml>"#,
        "Type,kind b,a,>,work b,c,>,kin c,b,>,kin"),
    ("x", r#"<graphml><graph edgedefault="undirected"><edge source="b" target="a"><data key="length">0</data></edge>
        <edge source="b" target="c"><data key="length">7</data></edge></graph></graphml>"#, "length a,b,0 b,c,7"),
    ("x", r#"<gexf><graph defaultedgetype="directed"><edge source="b" target="a" weight="-2" kind="k"/><edge source="b" target="c"/></graph></gexf>"#,
        "weight,Type,kind b,a,-2,>,k b,c,1,>,"),
    ("x", r#"<gexf><graph><attributes class="edge"><attribute id="0" title="Weight"/></attributes><edge source="a" target="b">
        <attvalue for="0" value="2" start="1" end="2"/><attvalue for="0" value="5" start="3"/></edge></graph></gexf>"#,
        "weight,start,end a,b,2,1,2 a,b,5,3,"),
    ("x", r#"<gexf><graph><edge source="a" target="b"><spells><spell start="1" end="2"/><spell start="4" end="6"/></spells></edge>
        <edge source="b" target="c" intervals="&lt;[7, 8]; [9, 10]>"/></graph></gexf>"#, "start,end a,b,1,2 a,b,4,6 b,c,7,8 b,c,9,10"),
    ("x", "graph [ edge [ source 2 target 1 key 0 tie \"foe\" ] edge [ source 2 target 3 key 0 tie \"ally\" ] directed 1 multigraph 1 ]",
        "weight,Type,tie 2,1,-1,>,foe 2,3,1,>,ally"),
    ("x", "graph\n[\nedge\n[\nsource Ada B Lind\ntarget 12 Men\nnote \"R&D &Eacute;&szlig;&#x41;&yuml;\"\n]\n]", "note 12 Men,Ada B Lind,R&D ÉßAÿ"),
    ("x", "graph [\nedge [\nsource 1 target 2\n]\nedge [\nsource 2\ntarget 3 cost 4\n]\n]", "cost 1,2,1 2,3,4"),
    ("x", "*Vertices 3\n*Arcs :1 \"advice\"\n2 1 -3 c Red l \"old\"\n*Edges :2 \"kin\"\n2 3\n",
        "weight,Type,relation,label 2,1,-3,>,advice,old 2,3,1,>,kin, 3,2,1,>,kin,"),
    ("x", "*Vertices 3 2\n1 a\n2 b\n3 x\n*Arcs\n*Edges\n3 1\n3 2\n", "a,x b,x | 2 first mode | 1 second mode"),
    ("x", "*Vertices 2\n*Arcs\n1 2 4\n2 1 4\n", "weight,Type 1,2,4,> 2,1,4,>"),
    ("x", "%%MatrixMarket matrix coordinate real general\n3 3 2\n2 1 -5\n3 1 2\n", "weight,Type 2,1,-5,> 3,1,2,>"),
    ("x", "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 -5\n3 1 2\n", "weight 1,2,-5 1,3,2"),
    ("x", "%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 1\n", "row 1,column 1 | 1 row | 2 column"),
    ("x", r#"{"directed":true,"multigraph":true,"nodes":[{"key":"C","id":"a"}],"edges":[{"source":"b","target":"a","key":"kin"}]}"#, "Type,key b,a,>,kin"),
    ("x", r#"{"directed":false,"multigraph":true,"links":[{"source":"a","target":"b","key":0},{"source":"a","target":"b","key":1}]}"#, "weight a,b,2"),
    ("x", r#"{"options":{"type":"mixed"},"edges":[{"key":"e","source":"b","target":"a"},{"source":"b","target":"c","undirected":true}]}"#, "Type b,a,> b,c,> c,b,>"),
    ("x", r#"{"network":{"items":[{"id":1,"label":"A"},{"id":2}],"links":[{"source_id":2,"target_id":1,"strength":3}]}}"#, "weight 1,2,3"),
    ("x", "DL N=3\nLABELS:\nData, \"B b\", Row\nDATA:\n0 2 0\n0 0\n-1 0 0 0\n", "weight,Type Data,B b,2,> B b,Row,-1,>"),
    ("x", "dl n=2 labels:\nAda Lind, Ben\ndata: 0 1 1 0", "Ada Lind,Ben"),
    ("x", "dl n = 2 labels embedded format = fullmatrix data:\na b\na 0 3\nb 3 0\n", "weight a,b,3"),
    ("x", "dl n=3 format=lowerhalf diagonal absent labels: a b c data:\n1\n0 2\n", "weight a,b,1 b,c,2"),
    ("x", "dl n=3 format=upperhalf data:\n0 1 0\n0 2\n0\n", "weight 1,2,1 2,3,2"),
    ("x", "dl n=2 nm=2 diagonal=absent matrix labels: kin,trade data:\n1 1\n4 4\n", "weight,relation 1,2,1,kin 1,2,4,trade"),
    ("x", "dl nr=2, nc=3 row labels: a b col labels: x y z data:\n1 0 0\n0 1 1\n", "a,x b,y b,z | 2 row | 3 column"),
    ("x", "dl n=9 format=edgelist1\nlabels embedded:\ndata:\nb a 2\nA b 2\n", "weight a,b,2"),
    ("x", "dl nr=2 nc=2 format=edgelist2 data:\n1 1\n2 1\n", "row 1,column 1 row 2,column 1 | 2 row | 2 column"),
    ("x", "dl n=3 nm=2 format=nodelist1 data:\n1 2 3\n!\n3 2\n", "Type,relation 1,2,>,matrix 1 1,3,>,matrix 1 3,2,>,matrix 2"),
    ("x", "dl nr=2 nc=2 format=nodelist2 labels embedded data:\n7 7 8\n3\n", "row 7,column 7 row 7,column 8 | 2 row | 2 column"),
    ("x", "dl n=3 format=nodelist1b data:\n0\n2 1 3\n0\n", "Type 2,1,> 2,3,>"),
    ("x", "*Node properties\nID x y\na 1 2\n*Tie data\nfrom, to, talk\n\"b b\" a 2\na c 0\n", "weight,Type b b,a,2,>"),
    ("x", "*tie data\nfrom\tto\ttalk\tplace\nA a\tb\t\tat home\nb\tA a\t\tat home\n", "place A a,b,at home"),
    ("x", "/* x */ strict digraph \"a b\" {\n# 1\nrankdir=LR; edge [kind=k]; c:p:n->{b \"a\\\"\"}->-1.5 // y\nc->b }",
        "Type,kind \"a\"\"\",-1.5,>,k b,-1.5,>,k c,\"a\"\"\",>,k c,b,>,k"),
    ("x", "GRAPH{graph[a=b]subgraph s{edge[weight=3]a--b}b--\"c\"+\"d\"[label=<<i>x</i>>][weight=2 key=0];node1,node2--a}",
        "weight,label a,b,3, a,node1,1, a,node2,1, b,cd,2,<i>x</i>"),
    ("x", "nodedef>name\nedgedef>node1,node2,directed BOOLEAN,my kind VARCHAR(9) default 'k'\n'O'B, j',a,true\nb,a,true,'x,y'\n",
        "Type,my kind \"O'B, j\",a,>,k b,a,>,\"x,y\""),
    ("x", r#"<graph xmlns:cy="c" xmlns="http://www.cs.rpi.edu/XGMML"><node id="1" label="a"/><node id="2" label="b"/><edge source="2" target="1" cy:directed="1">
        <att name="selected" value="0"/><att name="interaction" value="pd"/><graphics><att name="W" value="2"/></graphics></edge></graph>"#,
        "Type,interaction b,a,>,pd"),
    ("x.sif", "a activates b c\nd\nb inhibits c\n", "weight,interaction a,b,1,activates a,c,1,activates b,c,-1,inhibits"),
    ("x", "1 First one\n2\n3 C\n#\n1 2 works with\n2 3\n", "label 1,2,works with 2,3,"),
    ("x.lgl", "# a\nb 2\nc -1\n# d\n#b\nc 3\n", "weight a,b,2 a,c,-1 b,c,3"),
    ("x", "% asym signed\n% 2 3 3\n2 1 -1 1700000000\n2 3 1 1700000009\n", "weight,Type,time 2,1,-1,>,1700000000 2,3,1,>,1700000009"),
    ("x", "% bip unweighted\n1 1\n2 1\n2 1\n", "weight row 1,column 1,1 row 2,column 1,2 | 2 row | 1 column"),
    ("x", "% sym dynamic\n1 2 +1 5\n1 2 -1 6\n", "time 1,2,5"),
];

#[test]
fn each_format_passes_on_what_it_says() {
    let wrong: Vec<String> = (DIALECTS.iter())
        .filter_map(|&(name, text, expected)| {
            let files = [(name, text)];
            let found = input(&files)
                .read()
                .map_or_else(|error| error.to_string(), |_| links(&input(&files)));
            (found != expected).then(|| format!("{text}\ngave {found}\n not {expected}\n"))
        })
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn formats_without_attributes_give_the_links_of_the_table() {
    let expected = links(&input(&[sample("edges.csv")]));
    for name in ["firm.dl", "firm.lgl"] {
        assert_eq!(links(&input(&[sample(name)])), expected, "{name}");
    }
    for (name, nodes) in
        [("firm.sif", 7), ("firm.tgf", 7), ("out.firm", 6), ("firm-vosviewer.json", 7)]
    {
        let summary = json(&read(&[sample(name)]).summary());
        assert!(summary["nodes"] == nodes && summary["edges"] == 7, "{name}");
    }
}

#[test]
fn dots_defaults_and_clusters_are_columns_and_its_drawing_is_not() {
    let dot = "graph { node [team=p, shape=box]; a; subgraph cluster_1 { label=L; node [team=q]; a -- b }\n\
               c [team=r]; c [team=s]; d }";
    let lines = content(&input(&[("x", dot)]));
    let cells = lines.iter().filter(|line| line.contains(": ") && !line.ends_with("= "));
    let cells: Vec<_> = cells.map(|line| line.replace(" (\"category\") = ", "=")).collect();
    assert_eq!(
        cells,
        ["a: cluster=L", "a: team=p", "b: cluster=L", "b: team=q", "c: team=s", "d: team=p"]
    );
}

#[test]
fn files_of_values_are_columns_of_the_network_beside_them() {
    let net = ("g.net", "*Vertices 3\n3 c\n1 z\n2 b\n*Edges\n1 2\n");
    let files =
        [net, ("side.clu", "*Vertices 3\n1\n1\n2\n"), ("age.vec", "*Vertices 3\n5.5\n6\n7\n")];
    let lines = content(&input(&files));
    assert!(
        lines.contains("z: age (\"number\") = 5.5") && lines.contains("c: side (\"category\") = 2")
    );

    let konect = [
        ("k/out.k", "% bip unweighted\n1 1\n2 1\n"),
        ("k/meta.k", "name: K\ncode: K\n"),
        ("k/ent.k.person.town", "San José\nLima\n"),
    ];
    assert!(
        content(&input(&[("k.zip", zip(&konect))]))
            .contains("row 1: town (\"category\") = San José")
    );

    let short = ("side.clu", "*Vertices 2\n1\n1\n");
    let refusal = |files: &[(&str, &str)]| input(files).read().unwrap_err().to_string();
    assert!(refusal(&[net, short]).contains("2 values cannot be matched by number to the 3 nodes"));
    assert!(refusal(&[short]).contains("no such network came with it"));
}

#[test]
fn a_fault_is_named_with_its_line() {
    for (name, text, expected) in [
        (
            "x",
            &b"dl n=2 data:\n0 1\n1\n"[..],
            "line 1: the data has 3 entries, but the header calls for 4",
        ),
        ("x", b"dl n=2 format=edgelist1 data:\n1 2\n1 3\n", "line 3: \"3\" is not a node's number"),
        ("x", b"dl n=2 format=edgelist1 data:\na b\n", "line 2: \"a\" is no node"),
        ("x", b"dl n=2\nformat=blockmatrix data:\n", "line 2: \"blockmatrix\" is not a word of DL"),
        ("x", b"dl n=2 \"data", "the data has 0 entries"),
        ("x", b"digraph {\na -> ;\n}", "line 2: this is not valid DOT: a name is missing"),
        ("x", b"digraph {\na -> b\n", "cut short"),
        ("x", b"*node data\nID age\nAda Lind 34\n", "line 3: this row has 3 values"),
        ("x", b"nodedef>name,age\na,1,2\n", "line 2: this row has 3 values"),
        ("x.sif", b"a pp b\nc d\n", "line 2: a line of SIF needs"),
        ("x.lgl", b"# a\nb c\n", "line 2: \"c\" is not a number"),
        ("x.tgf", b"1 a\n2 b\n1 2\n", "the line with # alone"),
        ("x", b"% sym unweighted\n1 2\n3\n", "line 3: an edge needs two nodes"),
        ("x", b"PAR1\x15\x04\x15\x00PAR1", "this is a Parquet file"),
        ("x", b"%PDF-1.7\n", "this is a PDF"),
        ("x", b"\x89PNG\r\n\x1a\n", "this is a picture (PNG)"),
        ("x", b"\xff\xd8\xff\xe0\0\x10JFIF", "this is a picture (JPEG)"),
        ("x", b"<?xml version='1.0'?>\n<svg></svg>", "this is a picture"),
    ] {
        let message = input(&[(name, text)]).read().unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_table_that_only_begins_like_a_format_is_a_table() {
    for text in [
        "DL,AA\nAA,UA\n",
        "PAR1 PAR2\nPAR2 F2\n",
        "graph tree\ntree path\n",
        "% symbols\na b\nb c\n",
        "a b\n#\nb c\n",
    ] {
        let summary = json(&read(&[("x", text)]).summary());
        assert!(summary["files"][0]["is_table"] == true && summary["edges"] == 2, "{text}");
    }
}

#[test]
fn stored_work_of_version_1_is_read_as_it_was() {
    let as_then = |name, text| links(&input(&[(name, text)]).choose("reading", "", "1").unwrap());
    assert_eq!(as_then("x", "% bip unweighted\n1 2\n2 3\n"), "1,2 2,3");
    assert_eq!(as_then("x", "*Vertices 2\n*Arcs\n1 2 4\n2 1 4\n"), "weight 1,2,4");
    let gexf =
        r#"<gexf><edge source="a" target="b"><attvalue for="value" value="2"/></edge></gexf>"#;
    assert_eq!(as_then("x", gexf), "a,b");
    assert_eq!(as_then("x", r#"graph [ edge [ source "&eacute;" target "b" ] ]"#), "&eacute;,b");
    let folder = [("f/edges.csv", "a,b\n"), ("f/a.dot", "graph { x -- y }")];
    assert!(
        notes(&input(&folder).choose("reading", "", "1").unwrap()).contains("a.dot was not used")
    );
}
