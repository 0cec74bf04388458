//! Finds the files of an input: a file, a folder, a zip, or a folder with zips in it.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use super::archive;
use super::source::Source;
use crate::formats::ReadError;
use crate::formats::error::excerpt;
use crate::formats::limits::{MAX_FILES, MAX_FOLDER_DEPTH, MAX_UNPACKED_BYTES};

/// The files of one input, in the order of their names. Nothing is unpacked to disk.
#[derive(Debug, Default)]
pub struct Listing {
    files: Vec<Source>,
    /// The input is one file, so a data file that it names lies beside it on disk and is not listed.
    lone_file: bool,
    entries_seen: u64,
    unpacked_bytes: u64,
}

impl Listing {
    pub fn of(path: &Path) -> Result<Self, ReadError> {
        let mut listing = Self::default();
        let kind = path.metadata()?.file_type();
        if kind.is_dir() {
            listing.add_folder(path, "", 0)?;
        } else if kind.is_file() {
            listing.add_file(Source::file(path)?)?;
            listing.lone_file = listing.files.iter().all(|file| file.zipped.is_none());
        } else {
            return Err(ReadError::Unsupported("the input is a pipe or a device; save it to a file first".into()));
        }
        listing.files.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(listing)
    }

    pub fn files(&self) -> &[Source] {
        &self.files
    }

    /// The file that a detached header names, which must lie in the header's folder or below it.
    pub fn beside(&self, header: &Source, name: &str) -> Result<Option<Source>, ReadError> {
        let name = contained(name)?;
        if self.lone_file {
            let path = header.path.with_file_name(name);
            return Ok(if path.is_file() { Some(Source::file(&path)?) } else { None });
        }
        let folder = header.name.rfind('/').map_or("", |slash| &header.name[..=slash]);
        let wanted = format!("{folder}{name}");
        let (exact, loose) = (self.files.iter().find(|file| file.name == wanted), normalised_name(&wanted));
        Ok(exact.or_else(|| self.files.iter().find(|file| normalised_name(&file.name) == loose)).cloned())
    }

    /// As [`Self::beside`], for a file that has to be there.
    pub fn data_file(&self, header: &Source, name: &str) -> Result<Source, ReadError> {
        self.beside(header, name)?.ok_or_else(|| {
            ReadError::Incomplete(format!("the header's data file {:?} is missing; supply both", excerpt(name)))
        })
    }

    fn add_folder(&mut self, folder: &Path, prefix: &str, depth: usize) -> Result<(), ReadError> {
        if depth > MAX_FOLDER_DEPTH {
            return Err(ReadError::TooLarge(format!("its folders are nested more than {MAX_FOLDER_DEPTH} deep")));
        }
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            self.count(1)?;
            let (path, name) = (entry.path(), format!("{prefix}{}", entry.file_name().to_string_lossy()));
            // Links to files are followed; links to folders, which can form cycles, are not.
            if entry.file_type()?.is_dir() {
                self.add_folder(&path, &format!("{name}/"), depth + 1)?;
            } else if path.is_file() {
                self.add_file(Source { name, ..Source::file(&path)? })?;
            }
        }
        Ok(())
    }

    fn add_file(&mut self, file: Source) -> Result<(), ReadError> {
        let mut start = Vec::new();
        File::open(&file.path)?.take(132).read_to_end(&mut start)?;
        let zip_magic = start.starts_with(b"PK\x03\x04") || start.starts_with(b"PK\x05\x06");
        if zip_magic && !start.ends_with(b"DICM") {
            return self.add_zip(&file);
        }
        self.files.push(file);
        Ok(())
    }

    fn add_zip(&mut self, zip: &Source) -> Result<(), ReadError> {
        let announced = archive::announced_entries(zip)?;
        self.count(announced)?;
        let entries = archive::entries(zip)?;
        self.count((entries.len() as u64).saturating_sub(announced))?;
        for (name, file) in entries {
            let name = format!("{}/{}", zip.name, contained(&name)?);
            let Some(file) = file else { continue };
            self.unpacked_bytes = self.unpacked_bytes.saturating_add(file.size);
            if self.unpacked_bytes > MAX_UNPACKED_BYTES {
                let limit = MAX_UNPACKED_BYTES >> 30;
                return Err(ReadError::TooLarge(format!("the zip unpacks to more than {limit} GiB; zip one series")));
            }
            self.files.push(Source { name, ..file });
        }
        Ok(())
    }

    fn count(&mut self, entries: u64) -> Result<(), ReadError> {
        self.entries_seen = self.entries_seen.saturating_add(entries);
        if self.entries_seen > MAX_FILES as u64 {
            return Err(ReadError::TooLarge(format!("it holds more than {MAX_FILES} files; supply one series")));
        }
        Ok(())
    }
}

/// A relative path with `/` between its parts, provided that it stays within its folder.
fn contained(path: &str) -> Result<String, ReadError> {
    let parts: Vec<&str> = path.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")).collect();
    let has_drive = path.as_bytes().get(1) == Some(&b':');
    if path.starts_with(['/', '\\']) || has_drive || parts.contains(&"..") {
        return Err(ReadError::UnsafePath(excerpt(path)));
    }
    Ok(parts.join("/"))
}

/// A name without case and special characters, which copying between systems or uploading may change.
fn normalised_name(name: &str) -> String {
    name.chars().filter(|c| c.is_ascii_alphanumeric() || "./".contains(*c)).map(|c| c.to_ascii_lowercase()).collect()
}
