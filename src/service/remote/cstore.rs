//! Sends our own DICOM files to a PACS by C-STORE (PS3.4 annex B).

use std::time::Duration;

use bytes::Bytes;
use dicom_dictionary_std::uids;
use dicom_ul::pdu::{AssociationRJResult, AssociationRQ, PDataValueType, Pdu, PresentationContextProposed};
use tokio::net::TcpStream;
use tokio::time::timeout;
use tokio_util::either::Either;

use super::RemoteError;
use super::command::{self, Command};
use super::link::{self, Link, LinkError, Stream};
use super::part10::File;
use crate::service::config::Dimse;
use crate::service::net::tls::{self, Certificate};

/// To connect, and to part once all is said.
const PATIENCE: Duration = Duration::from_secs(10);
/// Each file is offered in both, in contexts of their own, since some peers look only at a context's first syntax.
const SYNTAXES: [&str; 2] = [uids::EXPLICIT_VR_LITTLE_ENDIAN, uids::IMPLICIT_VR_LITTLE_ENDIAN];
/// An association has 128 presentation contexts.
const FILES_AT_ONCE: usize = 128 / SYNTAXES.len();

/// Sends every file that the peer will take. If any is left, the error names its class.
pub async fn store(
    remote: &Dimse,
    our_title: &str,
    own: Option<&Certificate>,
    files: &[Bytes],
) -> Result<(), RemoteError> {
    let files: Vec<File> = files.iter().map(|bytes| File::read(bytes)).collect::<Option<_>>().ok_or_else(damaged)?;
    let mut refusals = Vec::new();
    for files in files.chunks(FILES_AT_ONCE) {
        let mut link = Link::new(connect(remote, own).await?);
        let accepted = associate(&mut link, proposal(remote, our_title, files)).await?;
        for (index, file) in files.iter().enumerate() {
            refusals.extend(send(&mut link, &accepted, index, file).await?);
        }
        // Each file has had its answer, so a peer that parts badly changes nothing.
        let release = async {
            link.write(&Pdu::ReleaseRQ).await?;
            link.read().await
        };
        timeout(PATIENCE, release).await.ok();
    }
    if refusals.is_empty() {
        return Ok(());
    }
    let named: Vec<String> = refusals.iter().map(Refusal::to_string).collect();
    let text = format!("the peer stored {} of {}: {}", files.len() - named.len(), files.len(), named.join("; "));
    Err(if refusals.iter().any(Refusal::may_pass) { RemoteError::Passing(text) } else { RemoteError::Lasting(text) })
}

#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error("it does not take {0}")]
    Class(String),
    #[error("it refused {0} with status {1:04X}")]
    Status(String, u16),
}

impl Refusal {
    /// A lack of resources, or a failure in processing.
    fn may_pass(&self) -> bool {
        matches!(self, Self::Status(_, 0xA700..=0xA7FF | 0x0110 | 0x0213))
    }
}

impl From<LinkError> for RemoteError {
    fn from(error: LinkError) -> Self {
        Self::Passing(error.to_string())
    }
}

fn damaged() -> RemoteError {
    RemoteError::Lasting("a stored result is not a readable DICOM file".into())
}

async fn connect(remote: &Dimse, own: Option<&Certificate>) -> Result<impl Stream + use<>, RemoteError> {
    let address = &remote.address;
    let connected = timeout(PATIENCE, TcpStream::connect(address)).await.unwrap_or_else(|late| Err(late.into()));
    let stream = connected.map_err(|error| RemoteError::Passing(format!("cannot connect: {error}")))?;
    stream.set_nodelay(true).ok();
    if !remote.tls {
        return Ok(Either::Left(stream));
    }
    let secured = tls::connect(stream, address.rsplit_once(':').map_or(address, |(host, _)| host), own).await;
    let advice = |error| format!("no TLS connection came about: {error}; SSL_CERT_FILE can name an authority");
    Ok(Either::Right(secured.map_err(|error| RemoteError::Passing(advice(error)))?))
}

fn context_id(file: usize, syntax: usize) -> u8 {
    (2 * (file * SYNTAXES.len() + syntax) + 1) as u8
}

fn proposal(remote: &Dimse, our_title: &str, files: &[File]) -> AssociationRQ {
    let contexts = files.iter().enumerate().flat_map(|(index, file)| {
        SYNTAXES.into_iter().enumerate().map(move |(syntax, uid)| PresentationContextProposed {
            id: context_id(index, syntax),
            abstract_syntax: file.sop_class.clone(),
            transfer_syntaxes: vec![uid.into()],
        })
    });
    AssociationRQ {
        protocol_version: 1,
        calling_ae_title: our_title.into(),
        called_ae_title: remote.title.clone(),
        application_context_name: link::APPLICATION_CONTEXT.into(),
        presentation_contexts: contexts.collect(),
        user_variables: link::introduction(),
    }
}

/// Returns the ids of the accepted contexts.
async fn associate(link: &mut Link<impl Stream>, proposal: AssociationRQ) -> Result<Vec<u8>, RemoteError> {
    link.write(&proposal.into()).await?;
    match link.read().await? {
        Pdu::AssociationAC(acceptance) => {
            link.heed(&acceptance.user_variables);
            Ok(acceptance.presentation_contexts.iter().map(|context| context.id).collect())
        }
        Pdu::AssociationRJ(rejection) => {
            let text = format!("the peer rejected the association: {}", rejection.source);
            Err(match rejection.result {
                AssociationRJResult::Permanent => RemoteError::Lasting(text),
                AssociationRJResult::Transient => RemoteError::Passing(text),
            })
        }
        _ => Err(LinkError::OutOfTurn.into()),
    }
}

async fn send(
    link: &mut Link<impl Stream>,
    accepted: &[u8],
    index: usize,
    file: &File<'_>,
) -> Result<Option<Refusal>, RemoteError> {
    let (context, data_set) = match [0, 1].map(|syntax| context_id(index, syntax)) {
        [explicit, _] if accepted.contains(&explicit) => (explicit, file.data_set),
        [_, implicit] if accepted.contains(&implicit) => (implicit, &file.implicit_data_set().ok_or_else(damaged)?[..]),
        _ => return Ok(Some(Refusal::Class(class_name(&file.sop_class)))),
    };
    let request = Command {
        kind: command::STORE,
        message: index as u16 + 1,
        sop_class: file.sop_class.clone(),
        sop_instance: file.sop_instance.clone(),
        has_data: true,
        ..Command::default()
    };
    link.write_part(context, PDataValueType::Command, &request.to_bytes()).await?;
    link.write_part(context, PDataValueType::Data, data_set).await?;
    let answers = |reply: &Command| reply.kind == request.kind | command::RESPONSE && reply.message == request.message;
    let reply = link.read_command().await?.map(|(_, reply)| reply).filter(answers);
    Ok(match reply.and_then(|reply| reply.status).ok_or(LinkError::OutOfTurn)? {
        // Warnings mean stored, as does "duplicate" after an attempt whose answer was lost.
        command::SUCCESS | 0x0001 | 0x0107 | 0x0116 | 0xB000..=0xBFFF | 0x0111 => None,
        status => Some(Refusal::Status(class_name(&file.sop_class), status)),
    })
}

fn class_name(uid: &str) -> String {
    match uid {
        uids::SECONDARY_CAPTURE_IMAGE_STORAGE => format!("the Secondary Capture ({uid})"),
        uids::SEGMENTATION_STORAGE => format!("the Segmentation ({uid})"),
        _ if uid.starts_with("1.2.840.10008.5.1.4.1.1.88.") => format!("the Structured Report ({uid})"),
        _ => format!("the class {uid}"),
    }
}
