//! Opens gzip, zip and tar archives, and workbooks, within a budget of bytes.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use super::{File, ods_size, workbook};
use crate::error::{Error, Result};
use crate::read::limits;
use crate::wording::with_commas;

/// Above `ANY_RATIO` bytes, real data does not pack tighter than this.
const MOST_RATIO: usize = 200;
const ANY_RATIO: usize = 256_000_000;
/// A stream longer than this is measured before any more of it is kept.
const KEPT_UNMEASURED: u64 = 32_000_000;

pub(crate) type Zip<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// The bytes that may still be unpacked.
pub(crate) struct UnpackBudget {
    whole: usize,
    left: usize,
}

impl UnpackBudget {
    pub fn for_packed(bytes: usize) -> Self {
        let whole = bytes.saturating_mul(MOST_RATIO).clamp(ANY_RATIO, limits::BYTES.most);
        Self { whole, left: whole }
    }

    pub(super) fn spend(&mut self, bytes: u64, name: &str) -> Result<usize> {
        let Some(bytes) = usize::try_from(bytes).ok().filter(|&bytes| bytes <= self.left) else {
            let cause = format!(
                "this is too large: it unpacks to over {} MB, the limit for an archive of its size.",
                with_commas(self.whole / 1_000_000)
            );
            return Err(Error::in_file(name, cause));
        };
        self.left -= bytes;
        Ok(bytes)
    }

    /// Opens a zip archive, and pays for the sizes that it declares.
    pub fn open_zip<'a>(&mut self, name: &str, bytes: &'a [u8]) -> Result<Zip<'a>> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged(name, cause))?;
        limits::FILES.check(zip.len(), name)?;
        for at in 0..zip.len() {
            self.spend(zip.by_index_raw(at).map_err(|cause| damaged(name, cause))?.size(), name)?;
        }
        Ok(zip)
    }
}

pub(super) fn damaged(name: &str, cause: impl Display) -> Error {
    Error::in_file(name, format!("this is damaged or locked, and cannot be opened ({cause})."))
}

/// Copies an entry, which must be no longer than it declares.
pub(crate) fn copy_entry(zip: &mut Zip, at: usize, to: &mut impl io::Write) -> io::Result<()> {
    let entry = zip.by_index(at)?;
    let size = entry.size();
    let is_honest = io::copy(&mut entry.take(size.saturating_add(1)), to)? <= size;
    if is_honest { Ok(()) } else { Err(io::Error::other("an entry is longer than it says")) }
}

/// The plain files among and inside `files`.
pub(in crate::read) fn all<'a>(files: Vec<File<'a>>) -> Result<Vec<File<'a>>> {
    let mut given = 0;
    for file in &files {
        given += file.bytes.len();
        limits::BYTES.check(given, &file.name)?;
    }
    let mut unpacker = Unpacker { budget: UnpackBudget::for_packed(given), found: Vec::new() };
    files.into_iter().try_for_each(|file| unpacker.add(file, 0))?;
    Ok(unpacker.found)
}

/// For where only one file makes sense.
pub(in crate::read) fn single<'a>(file: File<'a>) -> Result<File<'a>> {
    let name = file.name.clone();
    let [only] = all(vec![file])?.try_into().map_err(|_| {
        Error::in_file(&name, "this must hold just one file or sheet. Give that one alone.")
    })?;
    Ok(only)
}

struct Unpacker<'a> {
    budget: UnpackBudget,
    found: Vec<File<'a>>,
}

impl<'a> Unpacker<'a> {
    fn add(&mut self, file: File<'a>, depth: usize) -> Result<()> {
        let (name, bytes) = (&*file.name, &*file.bytes);
        if is_hidden(name) {
            return Ok(());
        }
        limits::ARCHIVE_NESTING.check(depth, name)?;
        limits::FILES.check(self.found.len(), name)?;
        let inside = match bytes {
            [0x1f, 0x8b, ..] => vec![File::new(&without_gz(name), self.gunzip(name, bytes)?)],
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => self.unzip(name, bytes)?,
            [0xd0, 0xcf, 0x11, 0xe0, ..] => workbook::sheets(name, bytes, &mut self.budget)?,
            _ if bytes.get(257..262) == Some(b"ustar") && bytes[..257].contains(&0) => {
                untar(name, bytes).map_err(|cause| damaged(name, cause))?
            }
            _ => {
                self.found.push(file);
                return Ok(());
            }
        };
        if inside.is_empty() && depth == 0 {
            return Err(Error::in_file(name, "there is nothing in it."));
        }
        drop(file);
        inside.into_iter().try_for_each(|each| self.add(each, depth + 1))
    }

    fn gunzip(&mut self, name: &str, packed: &[u8]) -> Result<Vec<u8>> {
        let (mut bytes, failed) = (Vec::new(), |cause| damaged(name, cause));
        let mut stream = MultiGzDecoder::new(packed);
        stream.by_ref().take(KEPT_UNMEASURED).read_to_end(&mut bytes).map_err(failed)?;
        let mut rest = stream.take(self.budget.left as u64 + 1);
        let more = io::copy(&mut rest, &mut io::sink()).map_err(failed)?;
        let size = self.budget.spend(bytes.len() as u64 + more, name)?;
        if more > 0 {
            bytes = Vec::with_capacity(size);
            MultiGzDecoder::new(packed).read_to_end(&mut bytes).map_err(failed)?;
        }
        Ok(bytes)
    }

    fn unzip(&mut self, name: &str, bytes: &[u8]) -> Result<Vec<File<'static>>> {
        let (mut zip, failed) = (self.budget.open_zip(name, bytes)?, |cause| damaged(name, cause));
        let marks = ["xl/workbook.xml", "xl/workbook.bin", "content.xml"];
        if marks.iter().any(|mark| zip.index_for_name(mark).is_some()) {
            // The workbook's reader would unpack a false size without end.
            (0..zip.len())
                .try_for_each(|at| copy_entry(&mut zip, at, &mut io::sink()))
                .map_err(failed)?;
            if let Some(at) = zip.index_for_name("content.xml") {
                let mut content = Vec::new();
                copy_entry(&mut zip, at, &mut content).map_err(failed)?;
                self.budget.spend(ods_size::bytes(name, &content)?, name)?;
            }
            return workbook::sheets(name, bytes, &mut self.budget);
        }
        let mut files = Vec::new();
        for at in 0..zip.len() {
            let entry = zip.by_index_raw(at).map_err(|cause| damaged(name, cause))?;
            let (path, is_file) =
                (String::from_utf8_lossy(entry.name_raw()).into_owned(), entry.is_file());
            drop(entry);
            let mut bytes = Vec::new();
            copy_entry(&mut zip, at, &mut bytes).map_err(failed)?;
            files.extend(is_file.then(|| File::new(&inner_path(name, &path), bytes)));
        }
        Ok(files)
    }
}

/// A tar archive is not compressed, so its files take no more than it does.
fn untar(name: &str, bytes: &[u8]) -> io::Result<Vec<File<'static>>> {
    let mut files = Vec::new();
    for entry in tar::Archive::new(bytes).entries()?.take(limits::FILES.most + 2) {
        let (mut entry, mut bytes) = (entry?, Vec::new());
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
    let steps = path.split(['/', '\\']).filter(|step| !["", ".", ".."].contains(step));
    std::iter::once(archive).chain(steps).collect::<Vec<_>>().join("/")
}

fn without_gz(name: &str) -> String {
    let stem = || &name[..name.rfind('.').unwrap_or(name.len())];
    match super::extension(name).as_str() {
        "gz" | "gzip" => stem().to_owned(),
        "tgz" => format!("{}.tar", stem()),
        _ => name.to_owned(),
    }
}

/// What systems and editors leave in folders.
fn is_hidden(path: &str) -> bool {
    path.split('/').skip(1).any(|step| {
        step.starts_with('.') || step.starts_with("~$") || ["__MACOSX", "Thumbs.db"].contains(&step)
    })
}
