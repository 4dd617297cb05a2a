//! Feeds the readers. `COTERIE_FUZZ` names the files that each input is cut into; `npm run fuzz`
//! sets it.

#![no_main]

use std::io::{Cursor, Write};
use std::sync::LazyLock;

use coterie::Input;
use zip::write::SimpleFileOptions;

/// ASCII's file separator divides the fuzzer's input into files.
const FILE_SEPARATOR: u8 = 0x1c;

static FILE_NAMES: LazyLock<String> =
    LazyLock::new(|| std::env::var("COTERIE_FUZZ").unwrap_or_default());

/// Packs the files as a project. Fuzzing an archive's own bytes would nearly always fail at a
/// checksum.
fn zipped<'a>(files: impl Iterator<Item = (&'a str, &'a [u8])>) -> zip::result::ZipResult<Vec<u8>> {
    let options = SimpleFileOptions::DEFAULT.compression_method(zip::CompressionMethod::Stored);
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, options)?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let files = FILE_NAMES.split(',').zip(bytes.split(|&byte| byte == FILE_SEPARATOR));
    // A header may rightly ask for millions of nodes, which only takes time.
    let mut numbers = bytes.split(|byte| !byte.is_ascii_digit());
    if [".net", ".mtx", ".dl"].iter().any(|extension| FILE_NAMES.contains(extension))
        && numbers.any(|digits| (5..9).contains(&digits.len()))
    {
        return;
    }
    let input = match FILE_NAMES.starts_with("coterie.json") {
        true => Input::new().file("p.coterie", zipped(files).expect("the names differ")),
        false => files.fold(Input::new(), |input, (name, bytes)| input.file(name, bytes)),
    };
    if let Ok(dataset) = input.read() {
        _ = (dataset.summary().to_string(), dataset.saved_report());
    }
});
