//! The Storage SCU: sends result files to a PACS by C-STORE (PS3.4 annex B).

use std::time::Duration;

use bytes::Bytes;
use dicom_dictionary_std::uids;
use dicom_ul::pdu::{AssociationRJResult, AssociationRQ, PDataValueType, Pdu, PresentationContextProposed};
use tokio::net::TcpStream;
use tokio::time::timeout;
use tokio_util::either::Either;

use super::RemoteError;
use super::association::{self, Association, AssociationError, Stream};
use super::command::{self, Command};
use super::part10::File;
use crate::service::config::Dimse;
use crate::service::net::tls::{self, Certificate};

/// For connecting, and for releasing the association.
const TIMEOUT: Duration = Duration::from_secs(10);
/// Each gets its own presentation context, since some peers look only at a context's first transfer syntax.
const TRANSFER_SYNTAXES: [&str; 2] = [uids::EXPLICIT_VR_LITTLE_ENDIAN, uids::IMPLICIT_VR_LITTLE_ENDIAN];
/// An association has 128 presentation contexts.
const MAX_FILES_PER_ASSOCIATION: usize = 128 / TRANSFER_SYNTAXES.len();

/// Sends every file that the peer accepts. The error names the SOP class of each that was not stored.
pub async fn store(
    remote: &Dimse,
    calling_ae_title: &str,
    certificate: Option<&Certificate>,
    files: &[Bytes],
) -> Result<(), RemoteError> {
    let files: Vec<File> = files.iter().map(|bytes| File::read(bytes)).collect::<Option<_>>().ok_or_else(damaged)?;
    let mut failures = Vec::new();
    for files in files.chunks(MAX_FILES_PER_ASSOCIATION) {
        let mut association = Association::new(connect(remote, certificate).await?);
        let accepted = associate(&mut association, proposal(remote, calling_ae_title, files)).await?;
        for (index, file) in files.iter().enumerate() {
            failures.extend(send(&mut association, &accepted, index, file).await?);
        }
        // Every file has had its response, so a failed release does not matter.
        let release = async {
            association.write_pdu(&Pdu::ReleaseRQ).await?;
            association.read_pdu().await
        };
        timeout(TIMEOUT, release).await.ok();
    }
    if failures.is_empty() {
        return Ok(());
    }
    let named: Vec<String> = failures.iter().map(InstanceFailure::to_string).collect();
    let text = format!("the peer stored {} of {}: {}", files.len() - named.len(), files.len(), named.join("; "));
    Err(if failures.iter().any(InstanceFailure::is_transient) {
        RemoteError::Transient(text)
    } else {
        RemoteError::Permanent(text)
    })
}

#[derive(Debug, thiserror::Error)]
enum InstanceFailure {
    #[error("it does not take {0}")]
    SopClassRejected(String),
    #[error("it refused {0} with status {1:04X}")]
    Status(String, u16),
}

impl InstanceFailure {
    /// A lack of resources, or a failure in processing.
    fn is_transient(&self) -> bool {
        matches!(self, Self::Status(_, 0xA700..=0xA7FF | 0x0110 | 0x0213))
    }
}

impl From<AssociationError> for RemoteError {
    fn from(error: AssociationError) -> Self {
        Self::Transient(error.to_string())
    }
}

fn damaged() -> RemoteError {
    RemoteError::Permanent("a stored result is not a readable DICOM file".into())
}

async fn connect(remote: &Dimse, certificate: Option<&Certificate>) -> Result<impl Stream + use<>, RemoteError> {
    let address = &remote.address;
    let connected = timeout(TIMEOUT, TcpStream::connect(address)).await.unwrap_or_else(|late| Err(late.into()));
    let stream = connected.map_err(|error| RemoteError::Transient(format!("cannot connect: {error}")))?;
    stream.set_nodelay(true).ok();
    if !remote.tls {
        return Ok(Either::Left(stream));
    }
    let secured = tls::connect(stream, address.rsplit_once(':').map_or(address, |(host, _)| host), certificate).await;
    let advice = |error| format!("the TLS handshake failed: {error}; SSL_CERT_FILE can name an authority");
    Ok(Either::Right(secured.map_err(|error| RemoteError::Transient(advice(error)))?))
}

fn context_id(file: usize, syntax: usize) -> u8 {
    (2 * (file * TRANSFER_SYNTAXES.len() + syntax) + 1) as u8
}

fn proposal(remote: &Dimse, calling_ae_title: &str, files: &[File]) -> AssociationRQ {
    let contexts = files.iter().enumerate().flat_map(|(index, file)| {
        TRANSFER_SYNTAXES.into_iter().enumerate().map(move |(syntax, uid)| PresentationContextProposed {
            id: context_id(index, syntax),
            abstract_syntax: file.sop_class.clone(),
            transfer_syntaxes: vec![uid.into()],
        })
    });
    AssociationRQ {
        protocol_version: 1,
        calling_ae_title: calling_ae_title.into(),
        called_ae_title: remote.ae_title.clone(),
        application_context_name: association::APPLICATION_CONTEXT.into(),
        presentation_contexts: contexts.collect(),
        user_variables: association::user_information(),
    }
}

/// Returns the ids of the accepted contexts.
async fn associate(
    association: &mut Association<impl Stream>,
    proposal: AssociationRQ,
) -> Result<Vec<u8>, RemoteError> {
    association.write_pdu(&proposal.into()).await?;
    match association.read_pdu().await? {
        Pdu::AssociationAC(acceptance) => {
            association.apply_max_pdu_length(&acceptance.user_variables);
            Ok(acceptance.presentation_contexts.iter().map(|context| context.id).collect())
        }
        Pdu::AssociationRJ(rejection) => {
            let text = format!("the peer rejected the association: {}", rejection.source);
            Err(match rejection.result {
                AssociationRJResult::Permanent => RemoteError::Permanent(text),
                AssociationRJResult::Transient => RemoteError::Transient(text),
            })
        }
        _ => Err(AssociationError::UnexpectedPdu.into()),
    }
}

async fn send(
    association: &mut Association<impl Stream>,
    accepted: &[u8],
    index: usize,
    file: &File<'_>,
) -> Result<Option<InstanceFailure>, RemoteError> {
    let (context, data_set) = match [0, 1].map(|syntax| context_id(index, syntax)) {
        [explicit, _] if accepted.contains(&explicit) => (explicit, file.data_set),
        [_, implicit] if accepted.contains(&implicit) => (implicit, &file.implicit_data_set().ok_or_else(damaged)?[..]),
        _ => return Ok(Some(InstanceFailure::SopClassRejected(sop_class_name(&file.sop_class)))),
    };
    let request = Command {
        field: command::C_STORE_RQ,
        message_id: index as u16 + 1,
        sop_class: file.sop_class.clone(),
        sop_instance: file.sop_instance.clone(),
        has_data_set: true,
        ..Command::default()
    };
    association.write_fragmented(context, PDataValueType::Command, &request.to_bytes()).await?;
    association.write_fragmented(context, PDataValueType::Data, data_set).await?;
    let answers = |reply: &Command| {
        reply.field == request.field | command::RESPONSE_BIT && reply.message_id == request.message_id
    };
    let reply = association.read_command().await?.map(|(_, reply)| reply).filter(answers);
    Ok(match reply.and_then(|reply| reply.status).ok_or(AssociationError::UnexpectedPdu)? {
        // Warnings mean stored, as does "duplicate" after an attempt whose answer was lost.
        command::SUCCESS | 0x0001 | 0x0107 | 0x0116 | 0xB000..=0xBFFF | 0x0111 => None,
        status => Some(InstanceFailure::Status(sop_class_name(&file.sop_class), status)),
    })
}

fn sop_class_name(uid: &str) -> String {
    match uid {
        uids::SECONDARY_CAPTURE_IMAGE_STORAGE => format!("the Secondary Capture ({uid})"),
        uids::SEGMENTATION_STORAGE => format!("the Segmentation ({uid})"),
        _ if uid.starts_with("1.2.840.10008.5.1.4.1.1.88.") => format!("the Structured Report ({uid})"),
        _ => format!("the class {uid}"),
    }
}
