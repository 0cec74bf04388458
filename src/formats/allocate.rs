//! Memory for a volume.

use bytemuck::Pod;

use super::ReadError;

/// Zeros that take up memory only once they are written, so a file that breaks its promise costs little.
pub fn allocate<T: Pod>(count: usize) -> Result<Vec<T>, ReadError> {
    let mut values = bytemuck::try_zeroed_vec(count).map_err(|()| {
        ReadError::TooLarge(format!("its {count} voxels do not fit in this machine's memory; crop it"))
    })?;
    prefer_huge_pages(bytemuck::cast_slice_mut(&mut values));
    Ok(values)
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
