//! The 26-neighbourhood of a voxel as a bit field: bit `9z + 3y + x` of the 3×3×3 cube, without its centre.

use super::{Mask, Voxel};

const CUBE: u32 = (1 << 27) - 1;
const CENTRE: u32 = 1 << 13;
const LOW_X: u32 = 0o111_111_111;
const LOW_Y: u32 = 0o007_007_007;
const FACES: u32 = 0o020_252_020;
const CORNERS: u32 = 0o505_000_505;

#[inline]
pub fn neighbourhood(mask: &Mask, [x, y, z]: Voxel) -> u32 {
    let [_, rows, slices] = mask.grid().size();
    let (word, bit) = (x / 64, x % 64);
    let mut around = 0;
    for slice in z.saturating_sub(1)..(z + 2).min(slices) {
        for row in y.saturating_sub(1)..(y + 2).min(rows) {
            let words = mask.row(row, slice);
            let three = match bit {
                0 => words[word] << 1 | word.checked_sub(1).map_or(0, |before| words[before] >> 63),
                63 => words[word] >> 62 | words.get(word + 1).map_or(0, |after| after << 2),
                _ => words[word] >> (bit - 1),
            };
            around |= (three as u32 & 7) << (9 * (slice + 1 - z) + 3 * (row + 1 - y));
        }
    }
    around & !CENTRE
}

/// Whether the centre is a simple point, whose removal preserves topology: the foreground around it is 26-connected,
/// and the background at its faces is 6-connected.
#[inline]
pub fn is_simple(around: u32) -> bool {
    let background = !around & CUBE & !CENTRE & !CORNERS;
    let open_faces = background & FACES;
    preserves_components(around)
        && flood(open_faces, background, |bits| along_x(bits) | along_y(bits) | along_z(bits)) & FACES == open_faces
}

/// Whether removing the centre neither splits a component nor makes a cavity. It may open a tunnel.
#[inline]
pub fn preserves_components(around: u32) -> bool {
    around & FACES != FACES && flood(around, around, |bits| along_z(along_y(along_x(bits)))) == around
}

/// Whether `some` neighbours are connected through those `within`, which include them.
#[inline]
pub fn are_connected(some: u32, within: u32) -> bool {
    flood(some, within, |bits| along_z(along_y(along_x(bits)))) & some == some
}

#[inline]
fn along_x(bits: u32) -> u32 {
    bits | (bits & !LOW_X) >> 1 | (bits & !(LOW_X << 2)) << 1
}

#[inline]
fn along_y(bits: u32) -> u32 {
    bits | (bits & !LOW_Y) >> 3 | (bits & !(LOW_Y << 6)) << 3
}

#[inline]
fn along_z(bits: u32) -> u32 {
    bits | bits >> 9 | bits << 9
}

/// Flood-fills `within` from the lowest bit of `seeds`.
#[inline]
fn flood(seeds: u32, within: u32, grow: impl Fn(u32) -> u32) -> u32 {
    let mut reached = seeds & seeds.wrapping_neg();
    loop {
        let next = grow(reached) & within;
        if next == reached {
            return reached;
        }
        reached = next;
    }
}
