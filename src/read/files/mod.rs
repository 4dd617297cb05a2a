//! Unpacks and decodes the user's files.

mod ods_size;
pub(super) mod text;
pub(super) mod unpack;
mod workbook;
pub(super) mod xml;

use std::borrow::Cow;

#[derive(Debug, Clone)]
pub(crate) struct File<'a> {
    /// The path, with the folders and archives that hold the file, each ending in `/`.
    pub name: String,
    pub bytes: Cow<'a, [u8]>,
    /// Whether this is a workbook's sheet that was turned into CSV.
    pub is_sheet: bool,
}

impl<'a> File<'a> {
    pub fn new(name: &str, bytes: impl Into<Cow<'a, [u8]>>) -> Self {
        Self { name: name.to_owned(), bytes: bytes.into(), is_sheet: false }
    }

    pub fn borrowed(&self) -> File<'_> {
        File { is_sheet: self.is_sheet, ..File::new(&self.name, &*self.bytes) }
    }
}

/// Splits a path into the folder or archive, and the name within it.
pub(super) fn split_path(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

/// Returns the extension in lower case, without the dot.
pub(super) fn extension(path: &str) -> String {
    split_path(path).1.rsplit_once('.').map(|(_, suffix)| suffix.to_lowercase()).unwrap_or_default()
}

/// Whether the file came in a folder, an archive or a workbook, and so may not be data at all.
pub(super) fn is_packed(path: &str) -> bool {
    path.contains('/')
}
