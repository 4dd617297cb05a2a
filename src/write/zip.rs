//! Zip archives that are the same, byte for byte, whenever they are made.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::read::UnpackBudget;

pub(crate) fn zip_archive(entries: &[(String, &[u8])]) -> Vec<u8> {
    let pack = |method: CompressionMethod| -> zip::result::ZipResult<_> {
        let options = SimpleFileOptions::DEFAULT.compression_method(method);
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, bytes) in entries {
            zip.start_file(name, options.large_file(bytes.len() >= u32::MAX as usize))?;
            zip.write_all(bytes)?;
        }
        Ok(zip.finish()?.into_inner())
    };
    let pack = |method| pack(method).expect("writing to memory cannot fail");
    let packed = pack(CompressionMethod::Deflated);
    // If Coterie's own reader would refuse the archive as a zip bomb, it is stored uncompressed.
    let opens = UnpackBudget::for_packed(packed.len()).open_zip("", &packed).is_ok();
    if opens { packed } else { pack(CompressionMethod::Stored) }
}
