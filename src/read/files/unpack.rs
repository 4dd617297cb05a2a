//! Opens gzip, zip and tar archives, and workbooks, within a budget of bytes.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use super::{File, ods_size, workbook};
use crate::error::{Error, Result};
use crate::read::limits;
use crate::wording::with_commas;

/// The largest compression ratio allowed. Above `MIN_BUDGET` bytes, real data packs no tighter.
const MAX_COMPRESSION_RATIO: usize = 200;
/// This many bytes may be unpacked at any compression ratio.
const MIN_BUDGET: usize = 256_000_000;
/// A stream longer than this is measured before any more of it is kept.
const MAX_UNMEASURED_BYTES: u64 = 32_000_000;

pub(crate) type Zip<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// The bytes that may still be unpacked.
pub(crate) struct UnpackBudget {
    total: usize,
    remaining: usize,
}

impl UnpackBudget {
    pub fn for_packed(bytes: usize) -> Self {
        let total =
            bytes.saturating_mul(MAX_COMPRESSION_RATIO).clamp(MIN_BUDGET, limits::BYTES.max);
        Self { total, remaining: total }
    }

    pub(super) fn spend(&mut self, bytes: u64, name: &str) -> Result<usize> {
        let Some(bytes) = usize::try_from(bytes).ok().filter(|&bytes| bytes <= self.remaining)
        else {
            let cause = format!(
                "this is too large: it unpacks to over {} MB, the limit for an archive of its \
                 size.",
                with_commas(self.total / 1_000_000)
            );
            return Err(Error::in_file(name, cause));
        };
        self.remaining -= bytes;
        Ok(bytes)
    }

    /// Opens a zip archive, and charges the sizes that it declares to the budget.
    pub fn open_zip<'a>(&mut self, name: &str, bytes: &'a [u8]) -> Result<Zip<'a>> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged(name, cause))?;
        limits::FILES.check(zip.len(), name)?;
        for index in 0..zip.len() {
            self.spend(
                zip.by_index_raw(index).map_err(|cause| damaged(name, cause))?.size(),
                name,
            )?;
        }
        Ok(zip)
    }
}

pub(super) fn damaged(name: &str, cause: impl Display) -> Error {
    Error::in_file(name, format!("this is damaged or locked, and cannot be opened ({cause})."))
}

/// Copies an entry, which must be no longer than it declares.
pub(crate) fn copy_entry(
    zip: &mut Zip,
    index: usize,
    writer: &mut impl io::Write,
) -> io::Result<()> {
    let entry = zip.by_index(index)?;
    let size = entry.size();
    let fits_declared_size = io::copy(&mut entry.take(size.saturating_add(1)), writer)? <= size;
    if fits_declared_size {
        Ok(())
    } else {
        Err(io::Error::other("an entry is longer than it says"))
    }
}

/// Returns the plain files among and inside `files`.
pub(in crate::read) fn unpack_all<'a>(files: Vec<File<'a>>) -> Result<Vec<File<'a>>> {
    let mut packed_bytes = 0;
    for file in &files {
        packed_bytes += file.bytes.len();
        limits::BYTES.check(packed_bytes, &file.name)?;
    }
    let mut unpacker =
        Unpacker { budget: UnpackBudget::for_packed(packed_bytes), files: Vec::new() };
    files.into_iter().try_for_each(|file| unpacker.add(file, 0))?;
    Ok(unpacker.files)
}

/// Unpacks a file that must hold exactly one file or sheet.
pub(in crate::read) fn single<'a>(file: File<'a>) -> Result<File<'a>> {
    let name = file.name.clone();
    let [only] = unpack_all(vec![file])?.try_into().map_err(|_| {
        Error::in_file(&name, "this must hold just one file or sheet. Give that one alone.")
    })?;
    Ok(only)
}

struct Unpacker<'a> {
    budget: UnpackBudget,
    files: Vec<File<'a>>,
}

impl<'a> Unpacker<'a> {
    fn add(&mut self, file: File<'a>, depth: usize) -> Result<()> {
        let name = &*file.name;
        let bytes = &*file.bytes;
        if is_hidden(name) {
            return Ok(());
        }
        limits::ARCHIVE_NESTING.check(depth, name)?;
        limits::FILES.check(self.files.len(), name)?;
        let entries = match bytes {
            [0x1f, 0x8b, ..] => vec![File::new(&without_gz(name), self.gunzip(name, bytes)?)],
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => self.unzip(name, bytes)?,
            [0xd0, 0xcf, 0x11, 0xe0, ..] => workbook::sheets(name, bytes, &mut self.budget)?,
            _ if bytes.get(257..262) == Some(b"ustar") && bytes[..257].contains(&0) => {
                untar(name, bytes).map_err(|cause| damaged(name, cause))?
            }
            _ => {
                self.files.push(file);
                return Ok(());
            }
        };
        if entries.is_empty() && depth == 0 {
            return Err(Error::in_file(name, "there is nothing in it."));
        }
        drop(file);
        entries.into_iter().try_for_each(|entry| self.add(entry, depth + 1))
    }

    fn gunzip(&mut self, name: &str, packed: &[u8]) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let to_error = |cause| damaged(name, cause);
        let mut stream = MultiGzDecoder::new(packed);
        stream.by_ref().take(MAX_UNMEASURED_BYTES).read_to_end(&mut bytes).map_err(to_error)?;
        let mut rest = stream.take(self.budget.remaining as u64 + 1);
        let extra_bytes = io::copy(&mut rest, &mut io::sink()).map_err(to_error)?;
        let size = self.budget.spend(bytes.len() as u64 + extra_bytes, name)?;
        if extra_bytes > 0 {
            bytes = Vec::with_capacity(size);
            MultiGzDecoder::new(packed).read_to_end(&mut bytes).map_err(to_error)?;
        }
        Ok(bytes)
    }

    fn unzip(&mut self, name: &str, bytes: &[u8]) -> Result<Vec<File<'static>>> {
        let mut zip = self.budget.open_zip(name, bytes)?;
        let to_error = |cause| damaged(name, cause);
        let workbook_entries = ["xl/workbook.xml", "xl/workbook.bin", "content.xml"];
        if workbook_entries.iter().any(|path| zip.index_for_name(path).is_some()) {
            // The workbook's reader does not stop at an entry's declared size, so the sizes are
            // checked first.
            (0..zip.len())
                .try_for_each(|index| copy_entry(&mut zip, index, &mut io::sink()))
                .map_err(to_error)?;
            if let Some(index) = zip.index_for_name("content.xml") {
                let mut content = Vec::new();
                copy_entry(&mut zip, index, &mut content).map_err(to_error)?;
                self.budget.spend(ods_size::memory_needed(name, &content)?, name)?;
            }
            return workbook::sheets(name, bytes, &mut self.budget);
        }
        let mut files = Vec::new();
        for index in 0..zip.len() {
            let entry = zip.by_index_raw(index).map_err(|cause| damaged(name, cause))?;
            let path = String::from_utf8_lossy(entry.name_raw()).into_owned();
            let is_file = entry.is_file();
            drop(entry);
            let mut bytes = Vec::new();
            copy_entry(&mut zip, index, &mut bytes).map_err(to_error)?;
            files.extend(is_file.then(|| File::new(&inner_path(name, &path), bytes)));
        }
        Ok(files)
    }
}

/// A tar archive is not compressed, so its files take no more than it does.
fn untar(name: &str, bytes: &[u8]) -> io::Result<Vec<File<'static>>> {
    let mut files = Vec::new();
    for entry in tar::Archive::new(bytes).entries()?.take(limits::FILES.max + 2) {
        let mut entry = entry?;
        let mut bytes = Vec::new();
        if entry.header().entry_type().is_file() {
            if entry.read_to_end(&mut bytes)? as u64 != entry.size() {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            let path = inner_path(name, &String::from_utf8_lossy(&entry.path_bytes()));
            files.push(File::new(&path, bytes));
        }
    }
    Ok(files)
}

fn inner_path(archive: &str, path: &str) -> String {
    let segments = path.split(['/', '\\']).filter(|segment| !["", ".", ".."].contains(segment));
    std::iter::once(archive).chain(segments).collect::<Vec<_>>().join("/")
}

fn without_gz(name: &str) -> String {
    let stem = || &name[..name.rfind('.').unwrap_or(name.len())];
    match super::extension(name).as_str() {
        "gz" | "gzip" => stem().to_owned(),
        "tgz" => format!("{}.tar", stem()),
        _ => name.to_owned(),
    }
}

/// Whether the file is one that operating systems and editors leave in folders.
fn is_hidden(path: &str) -> bool {
    path.split('/').skip(1).any(|segment| {
        segment.starts_with('.')
            || segment.starts_with("~$")
            || ["__MACOSX", "Thumbs.db"].contains(&segment)
    })
}
