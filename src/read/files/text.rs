//! Decodes bytes to text. Encodings and line ends are dealt with here, and nowhere else.

use std::borrow::Cow;
use std::str::Utf8Chunk;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::File;
use crate::error::{Error, Result};
use crate::read::formula_escape::without_inner_guards;
use crate::wording::truncated;

/// How many bytes are looked at to tell an encoding.
const SAMPLE_BYTES: usize = 4096;
pub(in crate::read) const PREVIEW_ROWS: usize = 5;
const PREVIEW_CHARS: usize = 80;
/// How the binary files begin that are most often given by mistake, and what they are.
const SIGNATURES: [(&[u8], &str); 9] = [
    (b"PAR1", "a Parquet file"),
    (b"ARROW1", "an Arrow or Feather file"),
    (b"SQLite format 3", "an SQLite database"),
    (b"\x89PNG", "a picture (PNG)"),
    (b"\xff\xd8\xff", "a picture (JPEG)"),
    (b"GIF8", "a picture (GIF)"),
    (b"II*\0", "a picture (TIFF)"),
    (b"MM\0*", "a picture (TIFF)"),
    (b"BM", "a picture (BMP)"),
];

/// A decoded file whose lines end in `\n`.
pub(in crate::read) struct Text<'a> {
    pub name: &'a str,
    pub content: Cow<'a, str>,
    pub is_sheet: bool,
    /// The note for the user, if the encoding was guessed.
    pub note: Option<String>,
}

impl<'a> Text<'a> {
    pub fn decode(file: &'a File) -> Result<Self> {
        let name = &*file.name;
        let bytes = &*file.bytes;
        let mut note = None;
        if let Some(format) = binary_format(bytes) {
            return Err(unsupported(name, format));
        }
        let encoding = unicode_encoding(bytes).or_else(|| declared_encoding(bytes));
        let encoding = encoding.unwrap_or_else(|| {
            let guess = legacy_encoding(bytes);
            note = Some(format!("{name} is not UTF-8, and was read as {}.", guess.name()));
            guess
        });
        let (mut content, _, had_errors) = encoding.decode(bytes);
        if content.contains('\r') {
            content = content.replace("\r\n", "\n").replace('\r', "\n").into();
        }
        // The CSV that Coterie writes begins with this mark. Its workbooks need no guards.
        if !file.is_sheet && bytes.starts_with("\u{feff}".as_bytes()) {
            content = without_inner_guards(content);
        }
        let text = Self { name, content, is_sheet: file.is_sheet, note };
        if text.content.contains('\0') {
            return Err(Error::in_file(
                name,
                "this has NUL bytes, so it is no text, nor a format that Coterie reads.",
            ));
        }
        if text.content.trim_start().is_empty() {
            return Err(Error::in_file(name, "the file is empty."));
        }
        if had_errors && let Some(offset) = text.content.find(char::REPLACEMENT_CHARACTER) {
            let cause = format!("this is not valid {}. Save the file again.", encoding.name());
            return Err(text.error(text.line_at(offset), cause));
        }
        Ok(text)
    }

    /// Returns the file's extension in lower case, without the dot.
    pub fn extension(&self) -> String {
        super::extension(self.name)
    }

    /// Yields the lines that are not blank, trimmed, each with its number from 1.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        (1..).zip(self.content.lines().map(str::trim)).filter(|(_, line)| !line.is_empty())
    }

    pub fn line_at(&self, offset: usize) -> usize {
        1 + self.content.as_bytes().iter().take(offset).filter(|&&byte| byte == b'\n').count()
    }

    pub fn error(&self, line: usize, cause: impl Into<String>) -> Error {
        Error::at_line(self.name, line, cause)
    }

    pub fn unsupported(&self, format: &str) -> Error {
        unsupported(self.name, format)
    }

    /// Returns the first lines, as rows of one cell.
    pub fn preview(&self) -> Vec<Vec<String>> {
        let lines = self.lines().take(PREVIEW_ROWS);
        lines.map(|(_, line)| vec![truncated(line, PREVIEW_CHARS)]).collect()
    }
}

fn unsupported(name: &str, format: &str) -> Error {
    let cause =
        format!("this is {format}, which Coterie does not read. Save it as CSV or GraphML.");
    Error::in_file(name, cause)
}

fn binary_format(bytes: &[u8]) -> Option<&'static str> {
    let by_signature = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature));
    let format = match bytes.get(4..12) {
        _ if bytes.starts_with(b"%PDF") => return Some("a PDF"),
        Some([.., b'W', b'E', b'B', b'P']) => "a picture (WebP)",
        Some(b"ftypheic" | b"ftypavif") => "a picture (HEIF)",
        _ => by_signature?.1,
    };
    // Text may begin with the same letters, as a list of genes does with PAR1.
    let is_binary = |byte: &u8| *byte < b'\t' || (0x0e..0x1a).contains(byte);
    (!bytes[0].is_ascii() || bytes.iter().take(SAMPLE_BYTES).any(is_binary)).then_some(format)
}

/// Returns the encoding that an XML declaration names.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let label =
        str::from_utf8(declaration).ok()?.split_once("encoding=")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes())
        .filter(|&encoding| encoding != UTF_8 && encoding.is_ascii_compatible())
}

/// Returns the Unicode encoding of the bytes, if they leave no doubt of it.
fn unicode_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Some(encoding);
    }
    // In UTF-16, every separator and digit has a zero byte, always on the same side.
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > sample.len() / 16 && even <= odd / 8 => Some(UTF_16LE),
        (even, odd) if even > sample.len() / 16 && odd <= even / 8 => Some(UTF_16BE),
        _ => is_mainly_utf8(bytes).then_some(UTF_8),
    }
}

/// One stray byte must not make all the other accents turn into another code page's letters.
fn is_mainly_utf8(bytes: &[u8]) -> bool {
    let invalid_count = || bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    let non_ascii_count =
        |chunk: Utf8Chunk| chunk.valid().chars().filter(|character| !character.is_ascii()).count();
    str::from_utf8(bytes).is_ok()
        || bytes.utf8_chunks().map(non_ascii_count).sum::<usize>() >= 4 * invalid_count()
}

fn legacy_encoding(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}
