//! Fallible allocation of large buffers.

use bytemuck::Pod;

use crate::formats::ReadError;

/// A zeroed buffer whose pages are committed only when written, so a header that overstates its size costs little.
pub fn allocate<T: Pod>(count: usize) -> Result<Vec<T>, ReadError> {
    let mut values = bytemuck::try_zeroed_vec(count).map_err(|()| out_of_memory(count * size_of::<T>()))?;
    prefer_huge_pages(bytemuck::cast_slice_mut(&mut values));
    Ok(values)
}

/// Checks that `bytes` can be allocated. Call it before work that would abort on running out of memory.
pub fn check_memory(bytes: usize) -> Result<(), ReadError> {
    // Without the hint, an allocation that is never used may be optimised away.
    bytemuck::try_zeroed_vec::<u8>(bytes)
        .map(|room| drop(std::hint::black_box(room)))
        .map_err(|()| out_of_memory(bytes))
}

fn out_of_memory(bytes: usize) -> ReadError {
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
