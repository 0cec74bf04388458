//! Memory for a volume.

use bytemuck::Pod;

use crate::formats::ReadError;

/// Zeros that take up memory only once they are written, so a file that breaks its promise costs little.
pub fn allocate<T: Pod>(count: usize) -> Result<Vec<T>, ReadError> {
    let mut values = bytemuck::try_zeroed_vec(count).map_err(|()| no_room(count * size_of::<T>()))?;
    prefer_huge_pages(bytemuck::cast_slice_mut(&mut values));
    Ok(values)
}

/// Comes before work that takes so many bytes in a way that cannot fail gracefully.
pub fn check_room(bytes: usize) -> Result<(), ReadError> {
    // Without the hint, an allocation that is never used may be optimised away.
    bytemuck::try_zeroed_vec::<u8>(bytes).map(|room| drop(std::hint::black_box(room))).map_err(|()| no_room(bytes))
}

fn no_room(bytes: usize) -> ReadError {
    ReadError::TooLarge(format!(
        "it needs {} MiB more, which do not fit in this machine's memory; crop it",
        bytes >> 20
    ))
}

/// With ordinary pages, most of the time that reading a scan takes goes to page faults.
#[cfg(target_os = "linux")]
fn prefer_huge_pages(bytes: &mut [u8]) {
    const HUGE_PAGE: usize = 2 << 20;
    let Some(aligned) = bytes.get_mut(bytes.as_ptr().align_offset(HUGE_PAGE)..) else { return };
    let length = aligned.len() / HUGE_PAGE * HUGE_PAGE;
    // SAFETY: the range lies within memory that is borrowed here, and this advice changes none of its content.
    // A kernel that declines it keeps using ordinary pages.
    unsafe { libc::madvise(aligned.as_mut_ptr().cast(), length, libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn prefer_huge_pages(_: &mut [u8]) {}
