use super::*;
use crate::algorithms::ivus::place;
use crate::algorithms::surface::checks::{assert_valid, euler_characteristic};

const CATHETER: Catheter = Catheter { centre: DVec2::splat(39.5), radius_mm: 0.5, depth_mm: 4.0 };

/// A speckled vessel 3 mm wide and 6 mm long, with a branch that leaves its middle to the image's right.
fn wall(frames: usize, branch_radius: f64, filter: Filter) -> Mesh {
    let mut random = fastrand::Rng::with_seed(1);
    let mut echo = |frame: usize, pixel: usize| {
        let at = (DVec2::new((pixel % 80) as f64, (pixel / 80) as f64) - CATHETER.centre) * 0.1;
        let in_branch = at.x > 0.0 && at.y.hypot(frame as f64 * 0.25 - 3.0) < branch_radius;
        let is_blood = at.length() > 0.5 && (at.length() < 1.5 || in_branch);
        (if is_blood { 20.0 } else { 150.0 } * (0.4 + 1.2 * random.f64())) as u8
    };
    let pictures = (0..frames).map(|frame| (0..6400).map(|pixel| echo(frame, pixel)).collect()).collect();
    let pullback = Pullback { size: [80, 80], pixel_mm: DVec2::splat(0.1), frames: pictures };
    let planes = place(None, 0..=frames - 1, Some(0.25), &mut Vec::new()).unwrap().unwrap();
    let contours = vec![(0..RAYS).map(|ray| CATHETER.centre + direction(ray) * 15.0).collect(); frames];
    let progress = Progress::default();
    let volume = EchoVolume::new(&pullback, &CATHETER, &planes, &contours, filter, &progress).unwrap();
    volume.surface(volume.automatic_level(), &progress).unwrap()
}

#[test]
fn a_plain_wall_is_a_pipe_that_starts_at_the_lumen() {
    for (frames, filter) in [(25, Filter::Gaussian), (25, Filter::Median), (1, Filter::Gaussian)] {
        let mesh = wall(frames, 0.0, filter);
        assert_valid(&mesh);
        assert!(euler_characteristic(&mesh) == 0 && mesh.volume() > 0.0);
        let radii = || mesh.positions.iter().map(|vertex| vertex.truncate().length());
        assert!(radii().all(|radius| radius > 1.35), "the catheter shows");
        assert!(frames == 1 || (median(radii().filter(|&radius| radius < 2.0)).unwrap() - 1.5).abs() < 0.03);
    }
}

#[test]
fn a_side_branch_is_an_opening_of_its_size_on_its_side() {
    for filter in [Filter::Gaussian, Filter::Median] {
        let mesh = wall(25, 1.0, filter);
        assert_eq!(euler_characteristic(&mesh), -2, "a pipe with one hole");
        let clear = |side: f32| {
            let beside = mesh.positions.iter().filter(|vertex| vertex.x * side > 0.0);
            beside.map(|vertex| vertex.y.hypot(vertex.z - 3.0)).fold(f32::MAX, f32::min)
        };
        // The image's right is −x.
        assert!((clear(-1.0) - 1.0).abs() < 0.25 && clear(1.0) < 0.1, "{filter:?}: {}", clear(-1.0));
    }
}

#[test]
fn a_long_pullback_of_a_wide_vessel_is_averaged_to_a_few_megabytes() {
    let pullback = Pullback { size: [512, 512], pixel_mm: DVec2::splat(0.06), frames: Vec::new() };
    let crop = Crop::around(&[vec![DVec2::ZERO, DVec2::splat(511.0)]], &pullback, &CATHETER, 1.0);
    let groups = crop.group_frames(&place(None, 0..=1999, Some(0.2), &mut Vec::new()).unwrap().unwrap());
    assert!((2_000_000..=4_000_000).contains(&(crop.size[0] * crop.size[1] * groups.len())));
    assert!(groups.windows(2).all(|two| two[1].frames.start <= two[0].frames.end), "a frame is left out");
    assert_eq!([groups[0].middle, groups[groups.len() - 1].middle], [0, 1999]);
}
