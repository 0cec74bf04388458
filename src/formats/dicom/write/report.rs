//! `measures.dcm`: totals, possible findings and major branches as a Measurement Report (PS3.16 TID 1500).

use dicom_dictionary_std::{tags, uids};

use super::codes::{self, Code};
use super::content::{self, Item};
use super::data_set::DataSet;
use super::segmentation::SEGMENT;
use super::{
    Kind, MANUFACTURER, Origin, WrittenInstance, derived_uid, finish, frame_of_reference_uid, reference, source_series,
    study_uid,
};
use crate::algorithms::findings::{Aneurysm, Findings, Morphology, ReferenceKind, Shape, Stenosis};
use crate::algorithms::plan::{BranchMeasures, Measures};
use crate::algorithms::tree::Tree;
use crate::formats::edited;
use crate::space::{Mask, Point};

const KIND: Kind = Kind {
    sop_class_uid: uids::COMPREHENSIVE3_DSR_STORAGE,
    modality: "SR",
    series_number: 9003,
    title: "vessel measures",
};

/// A viewer shows a report as one page of text, so it names only the branches with the largest volume.
const MAX_BRANCHES: usize = 20;
const CAUTION: &str = "Found automatically. This is a candidate for a physician to judge, not a diagnosis.";
const CONFIRMED: &str = "Marked by a person, and measured automatically. This is not a diagnosis.";

// The templates of a group of measurements: of a segment, at a point, and of anything else.
const TID_VOLUMETRIC_ROI: &str = "1411";
const TID_PLANAR_ROI: &str = "1410";
const TID_GENERIC_GROUP: &str = "1501";

/// `segmentation` is what was written for `mask`.
pub fn report(
    origin: &Origin,
    tree: &Tree,
    measures: &Measures,
    findings: &Findings,
    warnings: &[String],
    mask: &Mask,
    segmentation: &WrittenInstance,
) -> WrittenInstance {
    let groups = Groups { origin, frame_of_reference_uid: frame_of_reference_uid(origin) };
    let aneurysms = findings.aneurysms.iter().zip(1..).map(|(found, number)| groups.aneurysm(found, number));
    let stenoses = findings.stenoses.iter().zip(1..).map(|(found, number)| groups.stenosis(found, number));
    let branches = major_branches(measures).into_iter().map(|id| groups.branch(tree, id, &measures.branches[id]));
    let totals = [groups.totals(tree, findings, warnings, mask, segmentation)];
    let content = [
        Item::code(codes::LANGUAGE, codes::ENGLISH).modifier(),
        Item::code(codes::OBSERVER_TYPE, codes::DEVICE).context(),
        Item::uid(codes::DEVICE_UID, &derived_uid("device", MANUFACTURER.as_bytes())).context(),
        Item::text(codes::DEVICE_NAME, MANUFACTURER).context(),
        Item::code(codes::PROCEDURE, codes::ANGIOGRAPHY).modifier(),
        Item::container(codes::MEASUREMENTS, None, totals.into_iter().chain(aneurysms).chain(stenoses).chain(branches)),
    ];
    let scheme = DataSet::new()
        .text(tags::CODING_SCHEME_DESIGNATOR, codes::PRIVATE_SCHEME)
        .text(tags::CODING_SCHEME_NAME, "Concepts of angiomap");
    let own = content::root(codes::MEASUREMENT_REPORT, "1500", content)
        .text(tags::COMPLETION_FLAG, "COMPLETE")
        .text(tags::VERIFICATION_FLAG, "UNVERIFIED")
        .text(tags::PRELIMINARY_FLAG, "PRELIMINARY")
        .items(tags::REFERENCED_PERFORMED_PROCEDURE_STEP_SEQUENCE, [])
        .items(tags::PERFORMED_PROCEDURE_CODE_SEQUENCE, [])
        .item(tags::CODING_SCHEME_IDENTIFICATION_SEQUENCE, scheme)
        .with(evidence(origin, segmentation));
    finish(origin, tree.edits(), &KIND, own)
}

fn major_branches(measures: &Measures) -> Vec<usize> {
    let size = |id: usize| measures.branches[id].length * measures.branches[id].mean_diameter.powi(2);
    let mut ids: Vec<usize> = (0..measures.branches.len()).collect();
    ids.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
    ids.truncate(MAX_BRANCHES);
    ids
}

fn evidence(origin: &Origin, segmentation: &WrittenInstance) -> Option<DataSet> {
    let source = source_series(origin, tags::REFERENCED_SOP_SEQUENCE)?;
    let mask = DataSet::new()
        .text(tags::SERIES_INSTANCE_UID, &segmentation.series_uid)
        .item(tags::REFERENCED_SOP_SEQUENCE, reference(segmentation.sop_class_uid, &segmentation.uid));
    let study = DataSet::new()
        .text(tags::STUDY_INSTANCE_UID, study_uid(origin))
        .items(tags::REFERENCED_SERIES_SEQUENCE, [source, mask]);
    Some(DataSet::new().item(tags::CURRENT_REQUESTED_PROCEDURE_EVIDENCE_SEQUENCE, study))
}

/// Makes the groups of measurements.
struct Groups<'a> {
    origin: &'a Origin,
    frame_of_reference_uid: String,
}

impl Groups<'_> {
    fn totals(
        &self,
        tree: &Tree,
        findings: &Findings,
        warnings: &[String],
        mask: &Mask,
        segmentation: &WrittenInstance,
    ) -> Item {
        let mut items = vec![Item::code(codes::FINDING, codes::BLOOD_VESSEL)];
        // The template allows a segment only together with its source.
        let source = self.origin.referable.first();
        if let Some(source) = source {
            let segment = reference(segmentation.sop_class_uid, &segmentation.uid)
                .short(tags::REFERENCED_SEGMENT_NUMBER, SEGMENT);
            items.push(Item::image(codes::REFERENCED_SEGMENT, segment));
            items.push(Item::uid(codes::SOURCE_SERIES, &source.series_uid));
        }
        let count = |name, count: usize| Item::number(name, count as f64, codes::COUNT);
        items.extend([
            millimetres(codes::LENGTH, tree.length()),
            Item::number(codes::VOLUME, mask.count() as f64 * mask.grid().voxel_volume(), codes::MM3),
            count(codes::BRANCH_COUNT, tree.branches().len()),
            count(codes::TREE_COUNT, tree.roots().count()),
            count(codes::ANEURYSM_COUNT, findings.aneurysms.len()),
            count(codes::STENOSIS_COUNT, findings.stenoses.len()),
        ]);
        items.extend(edited::counted_note(tree).map(|note| Item::text(codes::COMMENT, &note)));
        // The report has its source's character set, which may be no more than ASCII.
        let comment = |warning| format!("Warning: {warning}").replace(|letter: char| !letter.is_ascii(), "?");
        items.extend(warnings.iter().map(|warning| Item::text(codes::COMMENT, &comment(warning))));
        self.group("All vessels", if source.is_some() { TID_VOLUMETRIC_ROI } else { TID_GENERIC_GROUP }, items)
    }

    fn aneurysm(&self, found: &Aneurysm, number: usize) -> Item {
        let kind = match found.shape {
            Shape::Saccular => codes::POSSIBLE_SACCULAR,
            Shape::Fusiform => codes::POSSIBLE_FUSIFORM,
        };
        let mut measures = vec![
            millimetres(codes::DOME_DIAMETER, found.dome_diameter),
            millimetres(codes::NECK_DIAMETER, found.neck_diameter),
            millimetres(codes::HEIGHT, found.height),
            Item::number(codes::VOLUME, found.volume, codes::MM3),
        ];
        measures.extend(found.morphology.iter().flat_map(morphology));
        measures.extend(found.confidence.map(certainty));
        measures.push(Item::text(codes::COMMENT, if found.is_confirmed { CONFIRMED } else { CAUTION }));
        self.finding(&format!("Possible aneurysm {number}"), kind, found.dome_centre, measures)
    }

    fn stenosis(&self, found: &Stenosis, number: usize) -> Item {
        let mut measures = vec![
            diameter(codes::MINIMUM, found.diameter),
            reference_diameter(found),
            Item::number(codes::DIAMETER_STENOSIS, found.diameter_percent, codes::PERCENT),
            Item::number(codes::AREA_STENOSIS, found.area_percent, codes::PERCENT),
            millimetres(codes::LENGTH, found.length),
        ];
        measures.extend(found.confidence.map(certainty));
        measures.push(Item::text(codes::COMMENT, CAUTION));
        self.finding(&format!("Possible narrowing {number}"), codes::POSSIBLE_STENOSIS, found.position, measures)
    }

    fn finding(&self, name: &str, kind: Code, centre: Point, measures: Vec<Item>) -> Item {
        let mut items = vec![
            Item::code(codes::FINDING, kind),
            Item::code(codes::REGION_PURPOSE, codes::CENTRE),
            Item::place(codes::IMAGE_REGION, &[centre], &self.frame_of_reference_uid),
        ];
        items.extend(measures);
        self.group(name, TID_PLANAR_ROI, items)
    }

    fn branch(&self, tree: &Tree, id: usize, measures: &BranchMeasures) -> Item {
        let points: Vec<Point> = tree.branches()[id].nodes.iter().map(|&node| tree.nodes()[node].position).collect();
        let path = Item::place(codes::PATH, &points, &self.frame_of_reference_uid).evidence();
        let items = vec![
            Item::code(codes::FINDING, codes::BLOOD_VESSEL),
            millimetres(codes::LENGTH, measures.length).with_child(path),
            diameter(codes::MEAN, measures.mean_diameter),
            diameter(codes::MINIMUM, measures.min_diameter),
            diameter(codes::MAXIMUM, measures.max_diameter),
        ];
        self.group(&format!("Branch {id}"), TID_GENERIC_GROUP, items)
    }

    fn group(&self, name: &str, template: &str, items: Vec<Item>) -> Item {
        let mut content = [&self.origin.fingerprint, name.as_bytes()].concat();
        content.extend(items.iter().flat_map(|item| item.0.encoded()));
        let tracking =
            [Item::text(codes::TRACKING_NAME, name), Item::uid(codes::TRACKING_UID, &derived_uid("group", &content))];
        Item::container(codes::MEASUREMENT_GROUP, Some(template), tracking.map(Item::context).into_iter().chain(items))
    }
}

fn morphology(sac: &Morphology) -> Vec<Item> {
    let mut items = vec![
        millimetres(codes::NECK_WIDTH, sac.neck_width),
        millimetres(codes::MAX_DIAMETER, sac.max_diameter),
        Item::number(codes::ASPECT_RATIO, sac.aspect_ratio, codes::RATIO),
        Item::number(codes::DOME_TO_NECK, sac.dome_to_neck_ratio, codes::RATIO),
        Item::number(codes::SIZE_RATIO, sac.size_ratio, codes::RATIO),
        millimetres(codes::PARENT_BEFORE, sac.parent_diameter_before),
    ];
    items.extend(sac.parent_diameter_after.map(|diameter| millimetres(codes::PARENT_AFTER, diameter)));
    items
}

fn reference_diameter(found: &Stenosis) -> Item {
    let diameter = millimetres(codes::REFERENCE_DIAMETER, found.reference_diameter);
    let site = match found.reference.map(|reference| reference.kind) {
        Some(ReferenceKind::Proximal) => codes::PROXIMAL_REFERENCE,
        Some(ReferenceKind::Distal) => codes::DISTAL_REFERENCE,
        None => return diameter,
    };
    diameter.with_child(Item::code(codes::FINDING_SITE, site).modifier())
}

fn certainty(confidence: f64) -> Item {
    Item::number(codes::CERTAINTY, 100.0 * confidence, codes::PERCENT)
}

fn millimetres(name: Code, value: f64) -> Item {
    Item::number(name, value, codes::MM)
}

fn diameter(statistic: Code, value: f64) -> Item {
    millimetres(codes::LUMEN_DIAMETER, value).with_child(Item::code(codes::DERIVATION, statistic).modifier())
}
