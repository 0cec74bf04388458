//! Writes a mesh as binary glTF 2.0.

use glam::Vec3;
use serde_json::{Value, json};

use crate::algorithms::surface::Places;
use crate::space::Mesh;

const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTEX_BUFFER: u32 = 34962;
const INDEX_BUFFER: u32 = 34963;
/// Positions, normals and triangles each take three words of four bytes.
const ITEM_BYTES: usize = 12;
const WORD_BYTES: usize = 4;

/// The file is in metres, with the patient upright and facing the viewer: LPS (x, y, z) is stored as (x, z, −y).
/// Places become the attributes `_BRANCH` and `_ALONG`. Both are floats, since glTF has no wide integers for vertices.
///
/// Panics beyond the format's limit of 4 GiB.
pub fn write(mesh: &Mesh, places: Option<&Places>) -> Vec<u8> {
    write_marked(mesh, places, None, false)
}

/// As [`write`]. The index of the aneurysm that each vertex lies on becomes the attribute `_ANEURYSM`.
pub fn write_marked(
    mesh: &Mesh,
    places: Option<&Places>,
    aneurysms: Option<&[Option<u32>]>,
    is_edited: bool,
) -> Vec<u8> {
    let scalars = [places.map(|_| "_BRANCH"), places.map(|_| "_ALONG"), aneurysms.map(|_| "_ANEURYSM")];
    let scalars: Vec<&str> = scalars.into_iter().flatten().collect();
    let mut document = describe(mesh, &scalars);
    if is_edited {
        document["asset"]["extras"] = json!({"edited": true});
    }
    let mut document = document.to_string().into_bytes();
    document.resize(document.len().next_multiple_of(4), b' ');
    let vertices = mesh.positions.len();
    let payload = ITEM_BYTES * (2 * vertices + mesh.triangles.len()) + WORD_BYTES * scalars.len() * vertices;
    let total = 20 + document.len() + if mesh.triangles.is_empty() { 0 } else { 8 + payload };
    let word = |value: usize| u32::try_from(value).expect("the mesh fits a GLB file").to_le_bytes();
    let mut file = Vec::with_capacity(total);
    file.extend([*b"glTF", word(2), word(total), word(document.len()), *b"JSON"].as_flattened());
    file.extend(document);
    if !mesh.triangles.is_empty() {
        file.extend([word(payload), *b"BIN\0"].as_flattened());
        append(&mut file, &mesh.positions, |position| stored_position(position).to_array().map(f32::to_bits));
        append(&mut file, &mesh.normals, |normal| upright(normal).to_array().map(f32::to_bits));
        append(&mut file, &mesh.triangles, |triangle| triangle);
        if let Some(places) = places {
            append(&mut file, places, |place| [place.map_or(-1.0, |place| place.branch as f32).to_bits()]);
            append(&mut file, places, |place| [place.map_or(0.0, |place| place.along).to_bits()]);
        }
        if let Some(aneurysms) = aneurysms {
            append(&mut file, aneurysms, |index| [index.map_or(-1.0, |index| index as f32).to_bits()]);
        }
    }
    file
}

/// The mesh in a file from [`write`], whose buffer starts with the positions, the normals and the triangles.
pub fn read_own(file: &[u8]) -> Option<Mesh> {
    let length = u32::from_le_bytes(*file.get(12..)?.first_chunk()?) as usize;
    let (document, rest) = file.get(20..)?.split_at_checked(length)?;
    let document: Value = serde_json::from_slice(document).ok()?;
    let [vertices, corners] = [0, 2].map(|index| document["accessors"][index]["count"].as_u64().unwrap_or(0) as usize);
    let words = rest.get(8..).unwrap_or_default().as_chunks().0;
    let items = || words.as_chunks::<3>().0.iter().map(|item| item.map(u32::from_le_bytes));
    let vectors = || items().map(|item| item.map(f32::from_bits)).map(|[x, y, z]| Vec3::new(x, -z, y));
    let mesh = Mesh {
        positions: vectors().take(vertices).map(|position| position * 1000.0).collect(),
        normals: vectors().skip(vertices).take(vertices).collect(),
        triangles: items().skip(vertices).skip(vertices).take(corners / 3).collect(),
    };
    let is_whole = mesh.normals.len() == vertices && 3 * mesh.triangles.len() == corners;
    (is_whole && mesh.triangles.as_flattened().iter().all(|&corner| (corner as usize) < vertices)).then_some(mesh)
}

fn upright(vector: Vec3) -> Vec3 {
    Vec3::new(vector.x, vector.z, -vector.y)
}

fn stored_position(position: Vec3) -> Vec3 {
    upright(position) / 1000.0
}

fn append<T: Copy, const WORDS: usize>(file: &mut Vec<u8>, items: &[T], words: impl Fn(T) -> [u32; WORDS]) {
    let start = file.len();
    file.resize(start + WORDS * WORD_BYTES * items.len(), 0);
    for (bytes, &item) in file[start..].chunks_exact_mut(WORDS * WORD_BYTES).zip(items) {
        bytes.copy_from_slice(words(item).map(u32::to_le_bytes).as_flattened());
    }
}

fn describe(mesh: &Mesh, scalars: &[&str]) -> Value {
    let asset = json!({"version": "2.0", "generator": "angiomap"});
    if mesh.triangles.is_empty() {
        // glTF allows no empty buffer.
        return json!({"asset": asset, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"name": "vessels"}]});
    }
    let positions = mesh.positions.iter().copied().map(stored_position);
    let (low, high) = positions.fold((Vec3::MAX, Vec3::MIN), |(low, high), at| (low.min(at), high.max(at)));
    let count = mesh.positions.len();
    let (vertex_bytes, index_bytes) = (ITEM_BYTES * count, ITEM_BYTES * mesh.triangles.len());
    let mut length = 2 * vertex_bytes + index_bytes;
    let mut document = json!({
        "asset": asset,
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": "vessels", "mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1}, "indices": 2, "material": 0}]}],
        "materials": [{
            "name": "artery",
            "pbrMetallicRoughness": {
                "baseColorFactor": [0.62, 0.07, 0.06, 1.0], "metallicFactor": 0.0, "roughnessFactor": 0.42,
            },
        }],
        "accessors": [
            {
                "bufferView": 0, "componentType": FLOAT, "type": "VEC3", "count": count,
                "min": low.to_array(), "max": high.to_array(),
            },
            {"bufferView": 1, "componentType": FLOAT, "type": "VEC3", "count": count},
            {"bufferView": 2, "componentType": UNSIGNED_INT, "type": "SCALAR", "count": 3 * mesh.triangles.len()},
        ],
        "bufferViews": [
            {"buffer": 0, "byteOffset": 0, "byteLength": vertex_bytes, "target": VERTEX_BUFFER},
            {"buffer": 0, "byteOffset": vertex_bytes, "byteLength": vertex_bytes, "target": VERTEX_BUFFER},
            {"buffer": 0, "byteOffset": 2 * vertex_bytes, "byteLength": index_bytes, "target": INDEX_BUFFER},
        ],
    });
    for (&name, index) in scalars.iter().zip(3..) {
        let accessor = json!({"bufferView": index, "componentType": FLOAT, "type": "SCALAR", "count": count});
        let view =
            json!({"buffer": 0, "byteOffset": length, "byteLength": WORD_BYTES * count, "target": VERTEX_BUFFER});
        for (list, item) in [("accessors", accessor), ("bufferViews", view)] {
            document[list].as_array_mut().expect("it was made as a list").push(item);
        }
        document["meshes"][0]["primitives"][0]["attributes"][name] = json!(index);
        length += WORD_BYTES * count;
    }
    document["buffers"] = json!([{"byteLength": length}]);
    document
}

#[cfg(test)]
mod tests {
    use gltf_json::Root;
    use gltf_json::validation::Validate;

    use super::*;
    use crate::algorithms::surface::Place;

    /// The validated document and the words of the buffer.
    fn read(file: &[u8]) -> (Root, Vec<u32>) {
        let words: Vec<u32> = file.as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes)).collect();
        assert_eq!((&file[..4], words[1], words[2] as usize), (&b"glTF"[..], 2, file.len()));
        let end = 20 + words[3] as usize;
        let root = Root::from_slice(&file[20..end]).unwrap();
        root.validate(&root, gltf_json::Path::new, &mut |path, error| panic!("{}: {error}", path()));
        (root, words.into_iter().skip(end / 4 + 2).collect())
    }

    #[test]
    fn a_mesh_that_lacks_its_vertices_is_not_read_back() {
        let mesh = Mesh { positions: vec![Vec3::X; 3], normals: vec![Vec3::Y; 3], triangles: vec![[0, 1, 3]] };
        assert_eq!(read_own(&write(&mesh, None)), None);
        let document = format!(r#"{{"accessors": [{{"count": {}}}]}}"#, u64::MAX);
        let file = [&[0; 12][..], &(document.len() as u32).to_le_bytes(), b"JSON", document.as_bytes()].concat();
        assert_eq!(read_own(&file), None);
    }

    #[test]
    fn a_triangle_is_stored_upright_in_metres() {
        let positions = vec![Vec3::new(1000.0, 2000.0, 3000.0), Vec3::ZERO, Vec3::X];
        let mesh = Mesh { positions, normals: vec![Vec3::Y; 3], triangles: vec![[0, 2, 1]] };
        let places = vec![None, Some(Place { branch: 7, along: 1.5 }), None];
        assert_eq!(read(&write(&mesh, None)).1.len(), 21);
        assert_eq!(read_own(&write(&mesh, Some(&places))).as_ref(), Some(&mesh));
        let (root, words) = read(&write(&mesh, Some(&places)));
        let floats: Vec<f32> = words.iter().copied().map(f32::from_bits).collect();
        assert_eq!(floats[..3], [1.0, 3.0, -2.0]);
        assert_eq!(floats[9..12], [0.0, 0.0, -1.0]);
        assert_eq!(words[18..21], [0, 2, 1]);
        assert_eq!(floats[21..], [-1.0, 7.0, -1.0, 0.0, 1.5, 0.0]);
        assert_eq!(root.buffers[0].byte_length.0, 4 * words.len() as u64);
        assert_eq!(root.accessors[0].min, Some(json!([0.0, 0.0, -2.0])));
    }

    #[test]
    fn aneurysms_are_an_attribute_only_where_they_are_given() {
        let mesh = Mesh { positions: vec![Vec3::X; 3], normals: vec![Vec3::Y; 3], triangles: vec![[0, 1, 2]] };
        let places = vec![None; 3];
        assert!(!String::from_utf8_lossy(&write(&mesh, Some(&places))).contains("_ANEURYSM"));
        let file = write_marked(&mesh, Some(&places), Some(&[Some(0), None, Some(2)]), false);
        assert!(String::from_utf8_lossy(&file).contains(r#""_ANEURYSM":5"#));
        let (root, words) = read(&file);
        assert_eq!(root.buffer_views[5].byte_offset.map(|offset| offset.0), Some(4 * 27));
        assert_eq!(words[27..], [0.0, -1.0, 2.0].map(f32::to_bits));
        assert_eq!(root.buffers[0].byte_length.0, 4 * words.len() as u64);
    }

    #[test]
    fn an_empty_mesh_is_an_empty_scene() {
        let (root, words) = read(&write(&Mesh::default(), None));
        assert!(root.meshes.is_empty() && words.is_empty());
    }
}
