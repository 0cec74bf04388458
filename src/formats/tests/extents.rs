//! The size of an input, told from its headers.

use zip::CompressionMethod::Deflated;

use super::containers::zip;
use super::nifti::plain;
use super::*;

#[test]
fn a_volume_has_the_same_extent_however_it_is_packed() {
    let zipped = zip(&[file("scan.nii.gz", gzip(&plain())), file("notes", "none")], Deflated);
    for bytes in [plain(), gzip(&plain()), zipped] {
        assert_eq!(extent(&[file("input", bytes)], None), Extent::of_voxels(oblique().voxel_count(), 2));
    }
}

#[test]
fn pictures_add_up_and_trees_count_by_their_length() {
    let picture = crate::formats::pictures::png::frames::encode(&[0; 3 * 20 * 10], [20, 10]).unwrap();
    let pictures: Vec<_> = (0..300).map(|index| file(&format!("{index}.png"), &*picture)).collect();
    assert_eq!(extent(&pictures, None), Extent::of_voxels(300 * 20 * 10, 1));
    assert_eq!(extent(&[file("a.swc", "1 1 0 0 0 1 -1\n2 3 1 0 0 1 1\n")], None).tree_bytes, 29);
}

#[test]
fn what_will_be_refused_has_no_extent() {
    let mut huge = plain();
    huge[42..48].fill(0x7F);
    for bytes in [&plain()[..600], &huge, b"PK\x03\x04", b""] {
        assert_eq!(extent(&[file("input", bytes)], None), Extent::default());
    }
    assert_eq!(Extent::of(&folder(&[]).path().join("absent"), None), Extent::default());
}
