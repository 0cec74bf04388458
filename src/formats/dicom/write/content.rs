//! The items of a Structured Report's content tree (PS3.3 section C.17.3).

use dicom_dictionary_std::tags;

use super::codes::Code;
use super::data_set::DataSet;
use crate::formats::decimal::rounded;
use crate::space::Point;

/// The coordinates of an item must fit in 64 KiB.
const MAX_POINTS: usize = 5000;

/// An item that its parent contains, unless it is given another relationship.
pub struct Item(pub DataSet);

impl Item {
    pub fn container(name: Code, template: Option<&str>, children: impl IntoIterator<Item = Self>) -> Self {
        Self(Self::contained("CONTAINER", name).with(container(template, children)))
    }

    pub fn code(name: Code, value: Code) -> Self {
        Self(Self::contained("CODE", name).item(tags::CONCEPT_CODE_SEQUENCE, value.item()))
    }

    pub fn text(name: Code, value: &str) -> Self {
        Self(Self::contained("TEXT", name).text(tags::TEXT_VALUE, value))
    }

    pub fn uid(name: Code, value: &str) -> Self {
        Self(Self::contained("UIDREF", name).text(tags::UID, value))
    }

    pub fn image(name: Code, reference: DataSet) -> Self {
        Self(Self::contained("IMAGE", name).item(tags::REFERENCED_SOP_SEQUENCE, reference))
    }

    pub fn number(name: Code, value: f64, unit: Code) -> Self {
        let measured = DataSet::new()
            .decimals(tags::NUMERIC_VALUE, &[rounded(value)])
            .item(tags::MEASUREMENT_UNITS_CODE_SEQUENCE, unit.item());
        Self(Self::contained("NUM", name).item(tags::MEASURED_VALUE_SEQUENCE, measured))
    }

    /// A point, or a line through several. A very long line is thinned, and keeps its ends.
    pub fn place(name: Code, points: &[Point], frame_of_reference_uid: &str) -> Self {
        let before_last = points[..points.len() - 1].iter().step_by(points.len().div_ceil(MAX_POINTS));
        let coordinates = before_last.chain(points.last()).flat_map(|point| point.as_vec3().to_array());
        let item = Self::contained("SCOORD3D", name)
            .text(tags::GRAPHIC_TYPE, if points.len() == 1 { "POINT" } else { "POLYLINE" })
            .bytes(tags::GRAPHIC_DATA, coordinates.flat_map(f32::to_le_bytes).collect())
            .text(tags::REFERENCED_FRAME_OF_REFERENCE_UID, frame_of_reference_uid);
        Self(item)
    }

    pub fn modifier(self) -> Self {
        self.related("HAS CONCEPT MOD")
    }

    pub fn context(self) -> Self {
        self.related("HAS OBS CONTEXT")
    }

    pub fn evidence(self) -> Self {
        self.related("INFERRED FROM")
    }

    pub fn with_child(self, child: Self) -> Self {
        Self(self.0.item(tags::CONTENT_SEQUENCE, child.0))
    }

    fn related(self, relationship: &str) -> Self {
        Self(self.0.text(tags::RELATIONSHIP_TYPE, relationship))
    }

    fn contained(value_type: &str, name: Code) -> DataSet {
        named(value_type, name).text(tags::RELATIONSHIP_TYPE, "CONTAINS")
    }
}

/// The top of a content tree, whose attributes stand among those of the document.
pub fn root(title: Code, template: &str, children: impl IntoIterator<Item = Item>) -> DataSet {
    named("CONTAINER", title).with(container(Some(template), children))
}

fn named(value_type: &str, name: Code) -> DataSet {
    DataSet::new().text(tags::VALUE_TYPE, value_type).item(tags::CONCEPT_NAME_CODE_SEQUENCE, name.item())
}

fn container(template: Option<&str>, children: impl IntoIterator<Item = Item>) -> DataSet {
    let template = template.map(|id| {
        let template = DataSet::new().text(tags::MAPPING_RESOURCE, "DCMR").text(tags::TEMPLATE_IDENTIFIER, id);
        DataSet::new().item(tags::CONTENT_TEMPLATE_SEQUENCE, template)
    });
    DataSet::new()
        .text(tags::CONTINUITY_OF_CONTENT, "SEPARATE")
        .items(tags::CONTENT_SEQUENCE, children.into_iter().map(|child| child.0))
        .with(template)
}
