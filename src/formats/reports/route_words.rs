//! A route's figures and how far a device gets, in words that the printed plan and the command line share.

use crate::algorithms::plan::{Device, Route, Stop, StopReason};

/// Names and values.
pub fn figures(route: &Route) -> [(&'static str, String); 5] {
    [
        ("Length", format!("{:.1} mm", route.length)),
        ("Smallest diameter", format!("{:.2} mm", route.min_diameter)),
        ("Tightest bend radius", route.min_bend_radius.map_or("straight".into(), |radius| format!("{radius:.1} mm"))),
        ("Total turning", format!("{:.0}°", route.total_turning)),
        ("Tortuosity", format!("{:.2}", route.tortuosity)),
    ]
}

pub fn device(device: &Device) -> String {
    let limits = [
        device.diameter.map(|mm| format!("outer diameter {mm:.2} mm ({:.1} F)", mm / Device::french_to_mm(1.0))),
        device.working_length.map(|mm| format!("working length {mm} mm")),
        device.bend_radius.map(|mm| format!("smallest bend radius {mm} mm")),
    ];
    format!("Checked for {}", limits.into_iter().flatten().collect::<Vec<_>>().join(", "))
}

pub fn verdict(route: &Route, stop: Option<&Stop>) -> String {
    let Some(stop) = stop else { return "The device reaches the target".into() };
    let cause = match stop.reason {
        StopReason::Narrow => "the vessel is too narrow",
        StopReason::Short => "its working length is used up",
        StopReason::Tight => "the bend is too tight",
    };
    let (reached, left) = (stop.distance, route.length - stop.distance);
    format!("The device stops after {reached:.1} mm, {left:.1} mm short of the target: {cause}")
}
