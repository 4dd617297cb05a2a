//! Which sheets of a workbook are data.

use crate::common::{content, input, notes, zip};
use crate::typed_tables::{pairs, pairs_in};

/// A workbook of sheets, each with its name, its state and its rows as CSV.
pub fn workbook(sheets: &[(&str, &str, &str)]) -> Vec<u8> {
    let (mut parts, mut list, mut relations) = (Vec::new(), String::new(), String::new());
    let schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    for (index, (name, state, rows)) in sheets.iter().enumerate() {
        let cell = |cell: &str| format!("<c t=\"inlineStr\"><is><t>{cell}</t></is></c>");
        let row =
            |row: &str| format!("<row>{}</row>", row.split(',').map(cell).collect::<String>());
        let rows: String = rows.lines().map(row).collect();
        parts.push((
            format!("xl/worksheets/{index}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
        list += &format!("<sheet name=\"{name}\" state=\"{state}\" r:id=\"r{index}\"/>");
        relations += &format!(
            "<Relationship Id=\"r{index}\" Type=\"{schema}/worksheet\" Target=\"worksheets/{index}.xml\"/>"
        );
    }
    let root = format!(
        "<Relationship Id=\"r\" Type=\"{schema}/officeDocument\" Target=\"xl/workbook.xml\"/>"
    );
    parts.extend([
        ("[Content_Types].xml".into(), "<Types/>".into()),
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml".into(),
            format!("<workbook xmlns:r=\"{schema}\"><sheets>{list}</sheets></workbook>"),
        ),
        (
            "xl/_rels/workbook.xml.rels".into(),
            format!("<Relationships>{relations}</Relationships>"),
        ),
    ]);
    zip(&parts.iter().map(|(name, text)| (&**name, text)).collect::<Vec<_>>())
}

#[test]
fn only_the_data_of_a_workbook_is_read() {
    let hidden = workbook(&[("old", "hidden", "from,to\nx,y"), ("new", "visible", "from,to\na,b")]);
    let files = [("book.xlsx", hidden)];
    assert_eq!(pairs(&input(&files)), pairs_in("from,to\na,b\n"));
    assert!(notes(&input(&files)).contains("old was not used: it is a hidden sheet"));
    for choice in [("role", "old", "edges"), ("reading", "", "1")] {
        assert_eq!(pairs(&input(&files).choose(choice.0, choice.1, choice.2).unwrap()).len(), 2);
    }
    let nodexl = workbook(&[
        (
            "Edges",
            "visible",
            ",,Visual Properties\nVertex 1,Vertex 2,Width,ID,Kind\n4,3,2,3,reply\n3,5,1,4,reply",
        ),
        (
            "Vertices",
            "visible",
            ",Visual Properties,,Other Columns\nVertex,Size,ID,Team\n5,1,3,a\n3,2,4,a\n4,1,5,b",
        ),
        ("Group Edges", "visible", "Group 1,Group 2,Edges\nG1,G2,4"),
    ]);
    let expected =
        [("e.csv", "from,to,Kind\n4,3,reply\n3,5,reply\n"), ("n.csv", "id,Team\n5,a\n3,a\n4,b\n")];
    assert_eq!(content(&input(&[("graph.xlsx", nodexl)])), content(&input(&expected)));
}
