//! A pullback as one picture file for each frame, in the order of the numbers in their names.

use rayon::prelude::*;

use super::{Recording, common_size, quoted};
use crate::formats::ReadError;
use crate::formats::error::excerpt;
use crate::formats::files::source::Source;
use crate::formats::pictures::png::frames;
use crate::formats::pictures::ultrasound_frame::Format;
use crate::formats::xray::clip;
use crate::util::progress::Progress;

struct Header {
    format: Format,
    size: [usize; 2],
    is_16_bit: bool,
}

/// Whether a file has an image extension. An empty or damaged frame must not be skipped: all later frames would shift
/// by one.
pub fn is_named_as_one(file: &Source) -> bool {
    [".png", ".jpg", ".jpeg", ".bmp"].iter().any(|extension| file.has_extension(extension))
}

/// `files` must not be empty.
pub fn read(mut files: Vec<&Source>, progress: &Progress, warnings: &mut Vec<String>) -> Result<Recording, ReadError> {
    put_in_order(&mut files, warnings)?;
    let headers = each(&files, progress, |_, file| header(file))?;
    let sizes: Vec<_> = files.iter().zip(&headers).map(|(&file, header)| (file, header.size)).collect();
    let size = common_size(&sizes, files.len())?;
    let whole = |file: &Source| file.read_picture(size[0] * size[1]);
    let frames = if headers.iter().all(|header| header.is_16_bit) {
        clip::check_memory_for_16_bit(size, files.len())?;
        let deep = each(&files, progress, |_, file| frames::decode(&whole(file)?))?;
        clip::to_bytes(deep).into_iter().map(|frame| frame.pixels).collect()
    } else {
        each(&files, progress, |index, file| headers[index].format.decode(&whole(file)?, size))?
    };
    Ok(Recording { size, frames, ..Recording::default() })
}

fn put_in_order(files: &mut Vec<&Source>, warnings: &mut Vec<String>) -> Result<(), ReadError> {
    let (numbered, others): (Vec<&Source>, Vec<&Source>) = files.iter().partition(|file| !numbers(file).is_empty());
    if let (Some(first), false) = (others.first(), numbered.is_empty()) {
        warnings.push(format!("pictures without a number were left out: {}, such as {}", others.len(), quoted(first)));
        *files = numbered;
    }
    let folder = |file: &Source| file.name.rsplit_once('/').map_or("", |(folder, _)| folder).to_owned();
    if let Some(other) = files.iter().find(|file| folder(file) != folder(files[0])) {
        return Err(ReadError::Ambiguous(format!(
            "the pictures {:?} and {:?} lie in different folders; supply the folder of one pullback",
            excerpt(&files[0].name),
            excerpt(&other.name)
        )));
    }
    files.sort_by_cached_key(|file| numbers(file));
    if let Some(pair) = files.windows(2).find(|pair| numbers(pair[0]) == numbers(pair[1])) {
        return Err(ReadError::Ambiguous(format!(
            "the names {} and {} do not tell their order; supply each frame once, with its number in its name",
            quoted(pair[0]),
            quoted(pair[1])
        )));
    }
    let step = |pair: &[&Source]| {
        numbers(pair[0]).into_iter().zip(numbers(pair[1])).map(|(a, b)| a.abs_diff(b)).find(|&step| step > 0)
    };
    let least = files.windows(2).filter_map(step).min();
    if let Some(gap) = files.windows(2).find(|pair| step(pair) > least) {
        warnings.push(format!(
            "the numbers jump from {} to {}; if frames are missing there, lengths across the gap are too short",
            quoted(gap[0]),
            quoted(gap[1])
        ));
    }
    Ok(())
}

fn numbers(file: &Source) -> Vec<u128> {
    file.file_name().split(|letter: char| !letter.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

fn header(file: &Source) -> Result<Header, ReadError> {
    let start = file.open()?.up_to(1 << 11)?;
    let format = Format::of(&start).ok_or_else(|| ReadError::Damaged("it is not a PNG, JPEG or BMP picture".into()))?;
    let size = match format.size(&start) {
        Some(size) => size,
        None => {
            format.size(&file.read_picture(0)?).ok_or_else(|| ReadError::Damaged("its header cannot be read".into()))?
        }
    };
    Ok(Header { format, size, is_16_bit: frames::is_16_bit(&start) })
}

/// Works on all files at once, and names the first that is damaged.
fn each<T: Send>(
    files: &[&Source],
    progress: &Progress,
    work: impl Fn(usize, &Source) -> Result<T, ReadError> + Sync,
) -> Result<Vec<T>, ReadError> {
    let results = files.par_iter().enumerate().map(|(index, file)| {
        progress.check()?;
        work(index, file).map_err(|error| match error {
            ReadError::Damaged(cause) => ReadError::Damaged(format!("{}: {cause}; export it again", quoted(file))),
            other => other,
        })
    });
    results.collect::<Vec<_>>().into_iter().collect()
}
