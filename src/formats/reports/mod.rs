//! The results that describe findings, plans, registrations, fusions, roadmaps and lumens.

pub mod findings_json;
pub mod fusion_json;
pub mod lumen_csv;
pub mod lumen_json;
pub mod plan_json;
pub mod review_json;
pub mod roadmap_json;
pub mod route_words;
pub mod transform;
