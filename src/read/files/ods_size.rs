//! Estimates the memory that an OpenDocument workbook will take. One line of it can repeat a cell a
//! billion times, and its reader fills in each sheet's whole rectangle.

use super::File;
use super::text::Text;
use super::xml::{self, Element, Visitor};
use crate::error::Result;

#[derive(Default)]
struct Extent {
    /// Where the open row and the open cell end, and how often each is repeated.
    end: [u64; 2],
    repeats: [u64; 2],
    /// The rows and columns of the open sheet, up to its last filled cell.
    filled: [u64; 2],
    bytes: u64,
}

/// Returns the bytes needed to read a workbook whose content.xml is `content`.
pub(super) fn memory_needed(name: &str, content: &[u8]) -> Result<u64> {
    let mut extent = Extent::default();
    xml::walk(&Text::decode(&File::new(name, content))?, &mut extent)?;
    Ok(extent.bytes)
}

impl Extent {
    fn add_filled_cell(&mut self, length: usize) {
        self.filled = [0, 1].map(|axis| self.filled[axis].max(self.end[axis]));
        self.add_cells(self.repeats, length);
    }

    fn add_cells(&mut self, [rows, columns]: [u64; 2], bytes_per_cell: usize) {
        self.bytes = self
            .bytes
            .saturating_add(rows.saturating_mul(columns).saturating_mul(bytes_per_cell as u64));
    }
}

impl Visitor for Extent {
    fn open(&mut self, element: &Element) -> Result<()> {
        let (axis, repeat_attribute) = match element.name {
            "table-row" => (0, "number-rows-repeated"),
            "table-cell" | "covered-table-cell" => (1, "number-columns-repeated"),
            _ => return Ok(()),
        };
        self.repeats[axis] =
            element.get(repeat_attribute).and_then(|count| count.parse().ok()).unwrap_or(1);
        self.end[axis] = self.end[axis].saturating_add(self.repeats[axis]);
        if axis == 0 {
            self.end[1] = 0;
        } else if element.get("value-type").or(element.get("formula")).is_some() {
            self.add_filled_cell(element.get("string-value").map_or(0, str::len));
        }
        Ok(())
    }

    fn close(&mut self, name: &str, _content: &str) -> Result<()> {
        if name == "table" {
            self.add_cells(self.filled, size_of::<calamine::Data>());
            (self.filled, self.end) = Default::default();
        }
        Ok(())
    }

    fn text(&mut self, _parent: &str, content: &str) -> Result<()> {
        self.add_filled_cell(content.len());
        Ok(())
    }
}
