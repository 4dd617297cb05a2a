//! The command line's reading and writing of files.

use std::fmt::Display;
use std::io::Read;
use std::path::{Path, PathBuf};

use coterie::{Comparison, Export, Input};

use crate::arguments::{Data, Score};
use crate::{Failure, Result};

const STANDARD_INPUT: &str = "-";

pub fn input_of(data: &Data) -> Result<Input<'static>> {
    let mut choices = data.reading.choices().into_iter();
    let input = input(&data.files, data.truth.as_deref())?;
    Ok(choices
        .try_fold(input, |input, (flag, subject, value)| input.choose(flag, subject, value))?)
}

pub fn compare(score: &Score) -> Result<Comparison> {
    let found = read_limited(&score.found, Input::MOST_BYTES)?;
    Ok(input(&score.files, Some(&score.truth))?.compare(&file_name(&score.found), &found)?)
}

fn input(paths: &[PathBuf], truth: Option<&Path>) -> Result<Input<'static>> {
    let mut input = Input::new();
    let mut bytes_left = Input::MOST_BYTES;
    for (name, path) in files_in(paths)? {
        let bytes = read_limited(&path, bytes_left)?;
        bytes_left -= bytes.len();
        input = input.file(&name, bytes);
    }
    Ok(match truth {
        Some(path) if path.exists() && !path.is_dir() => {
            input.truth_file(&file_name(path), read_limited(path, bytes_left)?)
        }
        Some(column) => input.truth_column(&column.to_string_lossy()),
        None => input,
    })
}

/// Lists the files among `paths` and in their folders, each with its name as the page would have
/// it.
fn files_in(paths: &[PathBuf]) -> Result<Vec<(String, PathBuf)>> {
    let mut stack: Vec<_> = paths.iter().map(|path| (file_name(path), path.clone())).collect();
    let mut files = Vec::new();
    while let Some((name, path)) = stack.pop() {
        if !path.is_dir() {
            files.push((name, path));
            continue;
        }
        for entry in std::fs::read_dir(&path).map_err(|cause| failure(&path, cause))? {
            let child = entry.map_err(|cause| failure(&path, cause))?.path();
            // A symbolic link to a folder may form a cycle.
            let is_safe_to_follow = child.is_file() || child.is_dir() && !child.is_symlink();
            if is_safe_to_follow && !file_name(&child).starts_with('.') {
                stack.push((format!("{name}/{}", file_name(&child)), child));
            }
        }
    }
    files.sort();
    Ok(files)
}

fn file_name(path: &Path) -> String {
    match path.file_name() {
        Some(name) if name == STANDARD_INPUT => "standard input".into(),
        Some(name) => name.to_string_lossy().into_owned(),
        None => "folder".into(),
    }
}

fn read_limited(path: &Path, max_bytes: usize) -> Result<Vec<u8>> {
    let too_large = || {
        let limit = Input::MOST_BYTES / 1_000_000_000;
        failure(path, format!("this is too large. The limit is {limit} GB for all files."))
    };
    let size = path.metadata().map_or(0, |metadata| metadata.len());
    if size > max_bytes as u64 {
        return Err(too_large());
    }
    let source: Box<dyn Read> = match path == Path::new(STANDARD_INPUT) {
        true => Box::new(std::io::stdin()),
        false => Box::new(std::fs::File::open(path).map_err(|cause| failure(path, cause))?),
    };
    let mut bytes = Vec::with_capacity(size as usize);
    source
        .take(max_bytes as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|cause| failure(path, cause))?;
    if bytes.len() > max_bytes { Err(too_large()) } else { Ok(bytes) }
}

/// Writes the files and returns their paths, one a line. It overwrites nothing, since real data
/// often has these very names.
pub fn write_new(folder: &Path, files: &[(&str, String)]) -> Result<String> {
    if let Some(path) = files.iter().map(|(name, _)| folder.join(name)).find(|path| path.exists()) {
        return Err(failure(&path, "this exists already. Choose another folder."));
    }
    std::fs::create_dir_all(folder).map_err(|cause| failure(folder, cause))?;
    let write = |(name, text): &(&str, String)| {
        let path = folder.join(name);
        std::fs::write(&path, text).map_err(|cause| failure(&path, cause))?;
        Ok(format!("{}\n", path.display()))
    };
    files.iter().map(write).collect()
}

fn failure(path: &Path, cause: impl Display) -> Failure {
    format!("{}: {cause}", path.display()).into()
}

/// An output file, which is checked before the run so that no work is lost to a wrong path.
pub struct Output<'a> {
    path: &'a Path,
    pub export: Export,
}

impl<'a> Output<'a> {
    pub fn new(path: &'a Path, format: Option<&str>, data: &Data) -> Result<Self> {
        let refuse = |cause: &str| Err(failure(path, cause));
        let export = format.map_or_else(|| Export::for_file(&file_name(path)), Export::named)?;
        let files = files_in(&data.files)?.into_iter().map(|(_, path)| path);
        let mut inputs =
            files.chain(data.truth.clone()).filter_map(|input| input.canonicalize().ok());
        if path.canonicalize().is_ok_and(|output| inputs.any(|input| input == output)) {
            return refuse("this is one of the input files. Choose another name for the output.");
        }
        if path.parent().is_some_and(|folder| folder != Path::new("") && !folder.is_dir()) {
            return refuse("the folder does not exist.");
        }
        Ok(Self { path, export })
    }

    /// Writes the file. An existing file is replaced only once the new one is complete.
    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        let failed = |cause| failure(self.path, cause);
        if !self.path.symlink_metadata().is_ok_and(|metadata| metadata.is_file()) {
            return std::fs::write(self.path, bytes).map_err(failed);
        }
        let temporary =
            self.path.with_file_name(format!(".{}.{}", file_name(self.path), std::process::id()));
        let written = std::fs::write(&temporary, bytes)
            .and_then(|()| {
                std::fs::set_permissions(&temporary, self.path.metadata()?.permissions())
            })
            .and_then(|()| std::fs::rename(&temporary, self.path));
        written.inspect_err(|_| _ = std::fs::remove_file(&temporary)).map_err(failed)
    }
}
