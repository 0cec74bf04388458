//! The targets that read what comes over a connection. The connection is a slice in memory.

use std::sync::LazyLock;

use bytes::Bytes;
use dicom_dictionary_std::tags;
use dicom_ul::pdu::{PDataValueType, Pdu};
use futures_util::{FutureExt, stream};
use tokio::runtime::{Builder, Runtime};

use angiomap::internals::messages;
use angiomap::internals::multipart::{self, MultipartError, Parts};
use angiomap::internals::pipeline::{Kind, options};
use angiomap::internals::plan::Place;
use angiomap::internals::remote::association::{Association, AssociationError};
use angiomap::internals::remote::attributes::Attributes;
use angiomap::internals::remote::command::Command;
use angiomap::internals::remote::part10;

static RUNTIME: LazyLock<Runtime> = LazyLock::new(|| Builder::new_current_thread().enable_time().build().unwrap());

pub fn http(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    read_multipart(data).now_or_never().expect("a whole body keeps nobody waiting").ok();
    multipart::parameter(&text, "boundary");
    messages::read_text(&text).ok();
    messages::read_binary(Bytes::copy_from_slice(data)).ok();
    text.parse::<Place>().ok();
    options::parse_numbers::<3>(&text).ok();
    if let Ok((name, given)) = serde_json::from_slice::<(String, _)>(data)
        && let Ok(kind) = Kind::new(&name, &given)
    {
        let (name, options) = kind.parts();
        Kind::new(&name, &options).expect("a stored job can be read back");
    }
    if let Ok(attributes) = serde_json::from_slice::<Attributes>(data) {
        for item in attributes.items(tags::FAILED_SOP_SEQUENCE).iter().flatten().chain([&attributes]) {
            item.number(tags::FAILURE_REASON);
            item.text(tags::SERIES_INSTANCE_UID);
        }
    }
}

async fn read_multipart(data: &[u8]) -> Result<(), MultipartError> {
    let chunks: Vec<_> = crate::parts(data).into_iter().map(|chunk| Ok(Bytes::copy_from_slice(chunk))).collect();
    let mut parts = Parts::<MultipartError>::new(stream::iter(chunks), "multipart/form-data; boundary=edge")?;
    if let Some(part) = parts.next_part().await? {
        assert!(part.name().len() + part.file_name().len() <= 2 * data.len());
        futures_util::TryStreamExt::try_for_each(part.chunks(), async |_| Ok(())).await?;
    }
    parts.drain().await;
    Ok(())
}

pub fn dimse(data: &[u8]) {
    RUNTIME.block_on(read_association(data)).ok();
    if let Some(command) = Command::read(data) {
        assert_eq!(Command::read(&command.to_bytes()), Some(command));
    }
    part10::File::read(data).and_then(|file| file.implicit_data_set());
}

async fn read_association(data: &[u8]) -> Result<(), AssociationError> {
    let mut association = Association::new(tokio::io::join(data, tokio::io::sink()));
    match association.read_pdu().await? {
        Pdu::AssociationRQ(request) => association.apply_max_pdu_length(&request.user_variables),
        Pdu::AssociationAC(acceptance) => association.apply_max_pdu_length(&acceptance.user_variables),
        _ => {}
    }
    while let Some((context, command)) = association.read_command().await? {
        while command.has_data_set && !association.read_next_fragment(context, PDataValueType::Data).await?.is_last {}
        association.write_fragmented(context, PDataValueType::Command, &command.response(0, "").to_bytes()).await?;
    }
    Ok(())
}
